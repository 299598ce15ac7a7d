"""Guards for the portal's views. They say who may come in; `scope.visible` says which rows they then see.

An anonymous visitor is sent to sign in, and anyone else who fails a guard gets a 403.
On a class, use `method_decorator(guard, name="dispatch")`.
"""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.utils.cache import add_never_cache_headers

from contracts.core.roles import Role, has_role
from contracts.register.models import Member
from contracts.register.scope import membership

View = TypeVar("View", bound=Callable[..., HttpResponseBase])


def member_of(request: Any) -> Member:
    """The signed-in member, with `.user`, `.party` and `.can_edit`. It takes a page's request or the API's."""
    if member := membership(request.user):
        return member
    raise PermissionDenied


def is_member(user: Any) -> bool:
    return membership(user) is not None


def is_editor(user: Any) -> bool:
    member = membership(user)
    return bool(member and member.can_edit)


def is_administrator(user: Any) -> bool:
    member = membership(user)
    return bool(member and member.access == Member.Access.ADMINISTRATOR)


def is_member_or_staff(user: Any) -> bool:
    return has_role(user, *Role) or is_member(user)


def _guard(passes: Callable[[Any], bool]) -> Callable[[View], View]:
    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
            if not request.user.is_authenticated:
                return redirect_to_login(request.get_full_path())
            if not passes(request.user):
                raise PermissionDenied
            response = view(request, *args, **kwargs)
            add_never_cache_headers(response)
            return response

        return cast(View, guarded)

    return decorate


member_required = _guard(is_member)
editor_required = _guard(is_editor)
administrator_required = _guard(is_administrator)
member_or_staff_required = _guard(is_member_or_staff)
