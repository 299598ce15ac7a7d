"""What a party owes and is owed, and every entry behind it."""

from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.urls import path
from django.utils.translation import gettext_lazy as _

from portal.accounts.access import member_of, member_required
from portal.menu import MenuItem
from settlement.ledger import statements


@member_required
def statement(request: HttpRequest) -> HttpResponseBase:
    context = statements.page(request.user, member_of(request).party, request.GET)
    if context["statement"] and (format := request.GET.get("format")):
        return statements.download(context["statement"], format)
    return render(request, "ledger/statement.html", context)


MENU = [MenuItem(_("Account statement"), "statement", 41)]

urlpatterns = [path("statement/", statement, name="statement")]
