"""Takes an application of any kind through the workflow."""

from contracts.applications import cases, workflow
from contracts.core.models import User
from tests import factories


def official(role):
    return User.objects.filter(username=f"the-{role}").first() or factories.staff(role, username=f"the-{role}")


def editor(party):
    member = party.members.exclude(access="viewer").first()
    return member.user if member else factories.member(party)


def submitted(kind, party=None, **data):
    party = party or factories.party()
    by = official("reviewer") if workflow.KINDS[kind].family is workflow.Family.OPERATOR else editor(party)
    return workflow.submit(workflow.draft(kind, data, party=party, by=by), by=by)


def reviewed(application, **answer):
    """Tick every item of the checklist, and give the reviewer's answer."""
    by = official("reviewer")
    application = workflow.review(application, by=by, answer=answer, finish=False)
    return workflow.review(
        application, by=by, checked=[check.code for check in cases.checklist(cases.examine(application))]
    )


def approved(application, **answer):
    return workflow.approve(reviewed(application, **answer), by=official("approver"))
