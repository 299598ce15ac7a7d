"""Who acts for a party: invitations, access and removal."""

import secrets

from django.db import transaction
from django.db.models import QuerySet

from contracts.core import audit
from contracts.core.models import User
from contracts.register.models import Member, Party
from contracts.terms.messages import Message, Refused, phrase, say
from portal.accounts import tokens
from portal.accounts.models import Invitation, Token
from portal.accounts.tasks import send_after_commit

INVITED = phrase("accounts.invited", "Invited %(email)s (%(access)s)")
WITHDRAWN = phrase("accounts.invitation_withdrawn", "Withdrew the invitation to %(email)s")
JOINED = phrase("accounts.joined", "%(email)s joined (%(access)s)")
CHANGED = phrase("accounts.access_changed", "Changed the access of %(email)s to %(access)s")
REMOVED = phrase("accounts.removed", "Removed the member %(email)s")
ACCESS: dict[str, Message] = {
    Member.Access.VIEWER: phrase("accounts.viewer", "Viewer"),
    Member.Access.EDITOR: phrase("accounts.editor", "Editor"),
    Member.Access.ADMINISTRATOR: phrase("accounts.administrator", "Administrator"),
}


def people(party: Party) -> QuerySet[Member]:
    """The members who are not API tokens."""
    return Member.objects.filter(party=party, user__api_token=None).select_related("user").order_by("user__username")


def check_not_a_member(party: Party, email: str) -> None:
    if people(party).filter(user__username__iexact=email).exists():
        raise Refused(say("%(email)s is already a member.", email=email))


@transaction.atomic
def invite(party: Party, email: str, access: str, *, by: User | None, language: str = "ja") -> Invitation:
    """Inviting an address again ends its earlier link. Whether it has an account elsewhere is not given away."""
    _lock(party)
    email = email.lower()
    check_not_a_member(party, email)
    Invitation.objects.filter(party=party, email=email).delete()
    invitation = Invitation.objects.create(party=party, email=email, access=access, invited_by=by, language=language)
    audit.log(INVITED(email=email, access=ACCESS[access]), party, by=by)
    send_after_commit()
    return invitation


@transaction.atomic
def withdraw(invitation: Invitation, *, by: User) -> None:
    invitation.delete()
    audit.log(WITHDRAWN(email=invitation.email), invitation.party, by=by)


def new_secret(invitation: Invitation) -> str:
    secret = secrets.token_urlsafe(32)
    Invitation.objects.filter(pk=invitation.pk).update(digest=tokens.digest_of(secret))
    return secret


def invitation_for(secret: str) -> Invitation | None:
    invitation = Invitation.objects.select_related("party").filter(digest=tokens.digest_of(secret)).first()
    return None if not invitation or invitation.has_expired else invitation


@transaction.atomic
def accept(invitation: Invitation, *, name: str, password: str) -> User:
    """The link proves the address, which becomes the user's name. Someone once removed gets their old user back."""
    if not Invitation.objects.filter(pk=invitation.pk).delete()[0]:
        raise Refused(say("This invitation has been used or withdrawn, or has expired."))
    user = User.objects.select_for_update().filter(username__iexact=invitation.email).first()
    if user and (user.is_staff or user.is_superuser or Member.objects.filter(user=user).exists()):
        raise Refused(say("This address already has an account. Ask for an invitation to another address."))
    user = user or User(username=invitation.email)
    user.email, user.last_name, user.first_name, user.is_active = invitation.email, name, "", True
    user.set_password(password)
    user.save()
    Member.objects.create(user=user, party=invitation.party, access=invitation.access)
    audit.log(JOINED(email=user.email, access=ACCESS[invitation.access]), invitation.party, by=user)
    return user


@transaction.atomic
def change_access(member: Member, access: str, *, by: User) -> None:
    member = _current(member)
    if access != Member.Access.ADMINISTRATOR:
        _stop_administering(member, by=by)
    member.access = access
    member.save()
    audit.log(CHANGED(email=member.user.username, access=ACCESS[access]), member.party, by=by)


@transaction.atomic
def remove(member: Member, *, by: User) -> None:
    """Their sessions end on the next request. The user stays, because records name them."""
    member = _current(member)
    _stop_administering(member, by=by)
    member.user.is_active = False
    member.user.set_unusable_password()
    member.user.save()
    member.delete()
    audit.log(REMOVED(email=member.user.username), member.party, by=by)


def _lock(party: Party) -> None:
    Party.objects.select_for_update(no_key=True).get(pk=party.pk)


def _current(member: Member) -> Member:
    _lock(member.party)
    if found := people(member.party).filter(pk=member.pk).first():
        return found
    raise Refused(say("This member has already been removed."))


def _stop_administering(member: Member, *, by: User) -> None:
    """They have seen the secret of every token that they made, and may have invited themselves."""
    others = people(member.party).filter(access=Member.Access.ADMINISTRATOR, user__is_active=True).exclude(pk=member.pk)
    if member.access == Member.Access.ADMINISTRATOR and not others.exists():
        raise Refused(say("A company needs an administrator. Make someone else one first."))
    for token in Token.objects.filter(created_by=member.user, revoked_at=None):
        tokens.revoke(token, by=by)
    for invitation in Invitation.objects.filter(invited_by=member.user):
        withdraw(invitation, by=by)
