"""What a user gets in place of the page that they asked for: a page of ours, or JSON under /api/."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.translation import gettext as _


def refusal(request: HttpRequest, status: int, text: str, *, title: str = "", **context: object) -> HttpResponse:
    if request.path_info.startswith("/api/"):
        return JsonResponse({"detail": text}, status=status, json_dumps_params={"ensure_ascii": False})
    # The database may be what failed, and a request refused early has no user: show those without the menu.
    known = request if status != 500 and hasattr(request, "user") else None
    context |= {"text": text, "title": title or _("The request was not accepted")}
    return HttpResponse(render_to_string("accounts/refused.html", context, known), status=status)


def bad_request(request: HttpRequest, exception: Any = None) -> HttpResponse:
    return refusal(request, 400, _("The request is malformed or too large, or names a host that is not this site's."))


def forbidden(request: HttpRequest, exception: Any = None) -> HttpResponse:
    return refusal(request, 403, _("Your account does not allow this. Ask your administrator if you need it."))


def stale_form(request: HttpRequest, reason: str = "") -> HttpResponse:
    return refusal(request, 403, _("The form has expired. Go back, reload the page and send it again."))


def not_found(request: HttpRequest, exception: Any = None) -> HttpResponse:
    text = _("There is no such page, or it is not your company's.")
    return refusal(request, 404, text, title=_("Page not found"))


def api_exception(error: Exception, context: Any) -> Any:
    """Django words its own 404s in English, and names the model."""
    from rest_framework.views import exception_handler  # It loads the authentication, which imports this module.

    if isinstance(error, Http404):
        error = Http404(_("There is no such page, or it is not your company's."))
    return exception_handler(error, context)


def failed(request: HttpRequest) -> HttpResponse:
    text = _("Something went wrong on our side, and has been logged. Try again in a moment.")
    return refusal(request, 500, text, title=_("Server error"))
