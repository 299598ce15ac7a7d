"""The estimate, which becomes the agreement on the cost of works once the applicant accepts it (約款74)."""

from django.http import HttpResponse

from contracts.core import formats
from contracts.core.pdf import pdf_response, render_pdf
from settlement.rules.works.design import PURPOSES, Purpose
from settlement.works.models import Project


def document_response(project: Project) -> HttpResponse:
    outcome = project.application.outcome["ja"]
    data = {
        "operator": outcome["operator"],
        "party": outcome["party"],
        "number": project.number,
        "contract": project.contract.number,
        "point": project.point_number,
        "purpose": PURPOSES[Purpose(project.purpose)],
        "description": project.application.data["description"],
        "estimate_date": project.estimate_date,
        "agreed_date": project.agreed_date,
        "wanted_date": project.application.effective_date,
        "amount": project.estimate_amount,
        "lines": [
            {
                "label": line.label,
                "notes": list(line.notes),
                "article": line.article,
                "quantity": formats.decimal(line.quantity),
                "unit": line.unit,
                "price": "" if line.unit_price is None else formats.price(line.unit_price),
                "factors": [[formats.exact(factor.value), factor.label] for factor in line.factors],
                "amount": formats.price(line.amount),
            }
            for line in project.estimate_lines
        ],
    }
    return pdf_response(render_pdf("pdf/works.typ", data), f"{project.number}.pdf")
