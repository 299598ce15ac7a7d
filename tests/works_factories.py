"""Takes a job through its steps."""

from datetime import timedelta

from contracts.core import clock
from settlement.works import projects
from settlement.works.models import Project
from tests import applications_factories as apply
from tests import factories as make


def request(party=None, *, kind="supply", **more):
    party = party or make.party()
    return {
        "contract": make.contract(f"{kind[0].upper()}-{party.code}", of=party, kind=kind).number,
        "purpose": "supply",
        "point_number": make.point_number(7001),
        "start_date": clock.today() + timedelta(90),
        "volts": 6000,
        "added_kw": 300,
        "description": "架空市の新工場",
        **more,
    }


def estimated(party=None, asked=None, **design):
    application = apply.submitted("works", party, **request(party, **asked or {}))
    return Project.objects.get(
        application=apply.approved(application, **design or {"basis": "length", "overhead_m": 1400})
    )


def agreed(party=None, asked=None, **design):
    project = estimated(party, asked, **design)
    return projects.agree(project, by=apply.editor(project.contract.party))


def started(asked=None, **design):
    return projects.start(agreed(None, asked, **design), reason="官公庁のため後払い", by=apply.official("reviewer"))


def account(project, **built):
    known = {"contract": project.contract.number, "project": project.number, "start_date": clock.today()}
    return {**project.design, **known, "ground": "completed", **built}


def settled(project, **built):
    apply.approved(apply.submitted("works_account", **account(project, **built)))
    return Project.objects.get(pk=project.pk)
