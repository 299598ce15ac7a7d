"""Staff decide on a company's request for an account."""

from django.db import transaction

from contracts.core import audit, clock
from contracts.core.models import User
from contracts.core.roles import Role, require_role
from contracts.register.models import Member, Party
from contracts.terms.messages import Refused, phrase, say
from portal.accounts import members
from portal.accounts.models import SignUp
from portal.accounts.tasks import send_after_commit

VERIFIERS = (Role.REVIEWER, Role.APPROVER)
VERIFIED = phrase("accounts.verified", "Verified the company as %(party)s")
DECLINED = phrase("accounts.declined", "Declined the sign-up: %(reason)s")


@transaction.atomic
def verify(sign_up: SignUp, *, code: str, joins_existing: bool = False, by: User) -> Party:
    """Register the company, and invite its contact as the administrator.

    A code that is taken opens that party's bills to the contact, so staff must say that they mean it.
    """
    sign_up = _decide(sign_up, SignUp.State.VERIFIED, by=by)
    party = Party.objects.filter(code=code).first()
    if party and not joins_existing:
        raise Refused(
            say(
                "This code belongs to %(party)s. Use another, or confirm that it is the same company.", party=party.name
            )
        )
    if joins_existing and not party:
        raise Refused(say("No party has the code %(code)s.", code=code))
    details = ("name", "kana_name", "address", "registration_number", "email")
    sign_up.party = party or Party.objects.create(code=code, **{name: getattr(sign_up, name) for name in details})
    sign_up.save()
    audit.log(VERIFIED(party=sign_up.party), sign_up, by=by)
    members.invite(sign_up.party, sign_up.email, Member.Access.ADMINISTRATOR, by=by, language=sign_up.language)
    return sign_up.party


@transaction.atomic
def decline(sign_up: SignUp, *, reason: str, by: User) -> None:
    sign_up = _decide(sign_up, SignUp.State.DECLINED, by=by)
    sign_up.reason = reason
    sign_up.save()
    audit.log(DECLINED(reason=reason), sign_up, by=by)
    send_after_commit()


def _decide(sign_up: SignUp, state: str, *, by: User) -> SignUp:
    require_role(by, *VERIFIERS)
    sign_up = SignUp.objects.select_for_update().get(pk=sign_up.pk)
    if sign_up.state != SignUp.State.PENDING:
        raise Refused(say("This request has already been decided."))
    sign_up.state, sign_up.decided_by, sign_up.decided_at = state, by, clock.now()
    return sign_up
