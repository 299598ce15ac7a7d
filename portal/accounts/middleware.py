from collections.abc import Callable
from typing import Any

from csp.middleware import CSPMiddleware, PolicyParts
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

from portal.accounts import second_factor

Handler = Callable[[HttpRequest], HttpResponse]


def ignore_browser_language(get_response: Handler) -> Handler:
    """Many browsers in Japan ask for English. Pages are Japanese until the user chooses otherwise."""

    def middleware(request: HttpRequest) -> HttpResponse:
        request.META.pop("HTTP_ACCEPT_LANGUAGE", None)
        return get_response(request)

    return middleware


class ContentSecurityPolicy(CSPMiddleware):
    """Unfold's Alpine.js evaluates expressions, so the admin alone allows that."""

    def get_policy_parts(
        self, request: HttpRequest, response: HttpResponseBase, report_only: bool = False
    ) -> PolicyParts:
        parts = super().get_policy_parts(request, response, report_only)
        if request.path_info.startswith("/admin/") and not report_only:
            parts.update = {**(parts.update or {}), "script-src": ["'unsafe-eval'"]}
        return parts


class SecondFactor(MiddlewareMixin):
    """Staff who have given only a password reach nothing else, whichever form they signed in by."""

    OPEN = frozenset({"second-factor", "logout", "set_language", "health"})

    def process_view(self, request: Any, *args: Any) -> HttpResponse | None:
        if request.resolver_match.view_name in self.OPEN or not second_factor.is_owed_by(request.user):
            return None
        if request.resolver_match.namespace == "api":
            detail = {"detail": _("Enter the code from your authenticator app first.")}
            return JsonResponse(detail, status=401, headers={"WWW-Authenticate": "Bearer"})
        return redirect_to_login(request.get_full_path(), "second-factor")
