"""The document that approval produces (約款17). Its wording was fixed then, so it reads the same ever after."""

from django.http import Http404, HttpResponse
from django.utils.http import content_disposition_header

from contracts.applications.models import Application, Attachment, State
from contracts.core.pdf import pdf_response, render_pdf


def document_response(application: Application) -> HttpResponse:
    if application.state != State.APPROVED:
        raise Http404
    kind = application.rules
    data = {
        **application.outcome["ja"],
        "title": kind.document_title,
        "code": kind.code,
        "kind": kind.label,
        "article": kind.article,
        "family": kind.family.name,
        "number": application.number,
        "contract": application.contract.number if application.contract else "",
        "received_date": application.received_date,
        "decided_date": application.decided_date,
    }
    return pdf_response(render_pdf("pdf/application.typ", data), f"{application.number}.pdf")


def attachment_response(attachment: Attachment) -> HttpResponse:
    """Always a download of an opaque type, so that nothing uploaded can run as a page of ours."""
    headers = {
        "Content-Disposition": content_disposition_header(as_attachment=True, filename=attachment.name),
        "X-Content-Type-Options": "nosniff",
    }
    return HttpResponse(bytes(attachment.content), content_type="application/octet-stream", headers=headers)
