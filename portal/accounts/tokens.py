"""API tokens: shown once, stored as a hash, and revoked at once."""

import hashlib
import secrets

from django.db import transaction
from django.db.models import F, Q

from contracts.core import audit, clock
from contracts.core.models import User
from contracts.register.models import Member, Party
from contracts.terms.messages import phrase
from portal.accounts.models import Token

PREFIX = "takuso_"
MADE = phrase("accounts.token_made", "Made the API token %(token)s")
REVOKED = phrase("accounts.token_revoked", "Revoked the API token %(token)s")


def digest_of(secret: str) -> str:
    """A secret of 256 random bits cannot be guessed, so it needs neither a salt nor a slow hash."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


@transaction.atomic
def make(party: Party, *, name: str, scope: str = Token.Scope.READ, by: User | None) -> str:
    """Return the secret, which cannot be shown again."""
    secret = PREFIX + secrets.token_hex(32)
    user = User.objects.create_user(f"api-{party.code}-{secrets.token_hex(6)}", last_name=f"API: {name}")
    access = Member.Access.EDITOR if scope == Token.Scope.WRITE else Member.Access.VIEWER
    Member.objects.create(user=user, party=party, access=access)
    token = Token.objects.create(
        party=party,
        user=user,
        name=name,
        scope=scope,
        prefix=secret[: len(PREFIX) + 6],
        digest=digest_of(secret),
        created_by=by,
    )
    audit.log(MADE(token=token), party, by=by)
    return secret


@transaction.atomic
def revoke(token: Token, *, by: User | None) -> None:
    if Token.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=clock.now()):
        User.objects.filter(pk=token.user_id).update(is_active=False)
        Member.objects.filter(user=token.user_id).delete()
        audit.log(REVOKED(token=token), token.party, by=by)


def use(secret: str) -> Token | None:
    """The live token with that secret. It notes the day alone, so that a read is seldom a write."""
    live = Token.objects.filter(revoked_at=None, user__is_active=True, user__member__isnull=False)
    maker_may = Q(created_by__is_active=True, created_by__member__party=F("party"))
    maker_may &= Q(created_by__member__access=Member.Access.ADMINISTRATOR)
    live = live.filter(Q(created_by=None) | maker_may)  # However its maker lost their access, it goes with them.
    token = live.select_related("user__member__party").filter(digest=digest_of(secret)).first()
    if token and token.used_date != clock.today():
        Token.objects.filter(pk=token.pk).update(used_date=clock.today())
    return token
