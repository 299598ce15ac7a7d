"""Who may call the API. Settings make these the defaults for every view."""

from typing import Any

from django.utils.translation import gettext_lazy as _
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.permissions import SAFE_METHODS, BasePermission
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle

from contracts.core.models import User
from portal.accounts import access, limits, tokens
from portal.accounts.models import Token


class BearerAuthentication(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[User, Token] | None:
        scheme, _space, secret = request.headers.get("Authorization", "").partition(" ")
        if scheme.lower() != "bearer":
            return None
        if not (token := tokens.use(secret.strip())):
            raise AuthenticationFailed(_("The API token is wrong, or has been revoked."))
        return token.user, token

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class BearerScheme(OpenApiAuthenticationExtension):
    target_class = BearerAuthentication
    name = "bearerAuth"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}


class EditorsWrite(BasePermission):
    """Members and staff read. Only an editor writes, and a token is one when its scope is write."""

    message = _("Your account or token does not allow this.")

    def has_permission(self, request: Request, view: Any) -> bool:
        passes = access.is_member_or_staff if request.method in SAFE_METHODS else access.is_editor
        return passes(request.user)


class RateLimit(BaseThrottle):
    """Counts each user's or token's requests."""

    def allow_request(self, request: Request, view: Any) -> bool:
        self.seconds = limits.count("api", request.user.pk or limits.client_address(request))
        return not self.seconds

    def wait(self) -> int:
        return self.seconds
