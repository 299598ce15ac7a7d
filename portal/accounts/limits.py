"""How often anyone may ask, and how much they may send."""

import ipaddress
import logging
from typing import Any

from django.conf import settings
from django.core.cache import caches
from django.http import HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

from contracts.core import clock
from portal.accounts.middleware import Handler
from portal.errors import refusal

logger = logging.getLogger(__name__)

MOST_ANONYMOUS_BYTES = 2**20
FORM_LIMITS = {
    "login": "sign-in",
    "admin:login": "sign-in",
    "second-factor": "sign-in",
    "sign-up": "sign-up",
    "password_reset": "password-reset",
    "member-invite": "invitation",
}
"""The limit in TAKUSO_RATE_LIMITS that a POST to each view counts against, by the client's address."""


def client_address(request: Any) -> str | None:
    """Each of our own proxies appends one address. What stands before those is the client's own claim."""
    forwarded = request.META.get("HTTP_X_FORWARDED_FOR", "").split(",")
    if 0 < settings.TAKUSO_PROXIES <= len(forwarded):
        try:
            return str(ipaddress.ip_address(forwarded[-settings.TAKUSO_PROXIES].strip()))
        except ValueError:
            pass
    return request.META.get("REMOTE_ADDR") or None


def count(limit: str, who: object) -> int:
    """Count a request. Return the seconds to wait if it is one too many, and 0 if it may go on."""
    if limit not in settings.TAKUSO_RATE_LIMITS:
        return 0
    most, seconds = settings.TAKUSO_RATE_LIMITS[limit]
    window, elapsed = divmod(int(clock.now().timestamp()), seconds)
    key = f"{limit}:{who}:{window}"
    try:
        caches["limits"].add(key, 0, 2 * seconds)
        return seconds - elapsed if caches["limits"].incr(key) > most else 0
    except Exception as error:  # Redis being down must not close the site. The lockout is in the database.
        logger.warning("Rate limits are off: %s", error)
        return 0


class RateLimits(MiddlewareMixin):
    def process_view(self, request: Any, *args: Any) -> HttpResponse | None:
        limit = FORM_LIMITS.get(request.resolver_match.view_name)
        if limit and request.method == "POST" and (seconds := count(limit, client_address(request))):
            text = _("There have been too many requests. Try again in %(minutes)s min.")
            response = refusal(request, 429, text % {"minutes": -(-seconds // 60)})
            response["Retry-After"] = seconds
            return response
        return None


def locked_out(request: HttpRequest, *args: Any) -> HttpResponse:
    text = _("Sign-in is locked after too many wrong passwords. Try again in %(minutes)s min, or reset your password.")
    return refusal(request, 429, text % {"minutes": settings.AXES_COOLOFF_TIME.seconds // 60}, offers_reset=True)


def refuse_unfit_requests(get_response: Handler) -> Handler:
    """Turn a request away by its headers, before anything reads its body."""

    def middleware(request: HttpRequest) -> HttpResponse:
        length = request.META.get("CONTENT_LENGTH") or "0"
        if (size := int(length) if length.isdecimal() else 0) > MOST_ANONYMOUS_BYTES:
            # The API checks its token before it reads a body.
            is_known = request.path_info.startswith("/api/") or request.user.is_authenticated
            if size > (most := settings.TAKUSO_MOST_REQUEST_BYTES if is_known else MOST_ANONYMOUS_BYTES):
                text = _("The request is too large. The limit is %(size)s MB.")
                return refusal(request, 413, text % {"size": most // 2**20})
        # PostgreSQL cannot compare text with a NUL in it.
        if "\0" in request.path or "%00" in request.META.get("QUERY_STRING", ""):
            return refusal(request, 400, _("The address contains a character that cannot be used."))
        return get_response(request)

    return middleware
