from typing import Any

from django.contrib import messages
from django.db.models import F
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from contracts.core.admin import attempt
from contracts.register.scope import visible
from contracts.terms.messages import Refused
from portal.accounts import forms, members, tokens
from portal.accounts.access import administrator_required, is_administrator, member_of, member_required
from portal.accounts.models import Invitation, Token


@member_required
def show_members(request: Any) -> HttpResponse:
    party = member_of(request).party
    context = {"party": party, "people": members.people(party), "administers": is_administrator(request.user)}
    context["invitations"] = visible(request.user, Invitation.objects.order_by("email"))
    return render(request, "accounts/members.html", context)


@administrator_required
def invite(request: Any) -> HttpResponse:
    form = forms.InvitationForm(request.POST or None)
    if form.is_valid():
        try:
            sent = members.invite(
                member_of(request).party, **form.cleaned_data, by=request.user, language=request.LANGUAGE_CODE
            )
        except Refused as refusal:
            form.add_error("email", str(refusal))
        else:
            messages.success(request, _("An invitation is on its way to %(email)s.") % {"email": sent.email})
            return redirect("members")
    return render(request, "accounts/invite.html", {"form": form})


@administrator_required
@require_POST
def withdraw(request: Any, pk: int) -> HttpResponse:
    invitation = get_object_or_404(visible(request.user, Invitation.objects.all()), pk=pk)
    with attempt(request, _("The invitation has been withdrawn.")):
        members.withdraw(invitation, by=request.user)
    return redirect("members")


@administrator_required
def change_member(request: Any, pk: int) -> HttpResponse:
    member = get_object_or_404(members.people(member_of(request).party), pk=pk)
    form = forms.AccessForm(request.POST or None, initial={"access": member.access})
    if form.is_valid():
        with attempt(request, _("The member's access has been changed.")):
            members.change_access(member, form.cleaned_data["access"], by=request.user)
        return redirect("members")
    return render(request, "accounts/member.html", {"member": member, "form": form})


@administrator_required
@require_POST
def remove_member(request: Any, pk: int) -> HttpResponse:
    member = get_object_or_404(members.people(member_of(request).party), pk=pk)
    with attempt(request, _("The member has been removed.")):
        members.remove(member, by=request.user)
    return redirect("members")


@administrator_required
def show_tokens(request: Any) -> HttpResponse:
    """The new secret is in this one reply, and never in the session."""
    form, secret = forms.TokenForm(request.POST or None), ""
    if form.is_valid():
        form, secret = forms.TokenForm(), tokens.make(member_of(request).party, **form.cleaned_data, by=request.user)
    own = visible(request.user, Token.objects.select_related("created_by"))
    context = {"form": form, "secret": secret, "tokens": own.order_by(F("revoked_at").desc(nulls_first=True), "-pk")}
    return render(request, "accounts/tokens.html", context)


@administrator_required
@require_POST
def revoke_token(request: Any, pk: int) -> HttpResponse:
    token = get_object_or_404(visible(request.user, Token.objects.all()), pk=pk)
    with attempt(request, _("The token has been revoked.")):
        tokens.revoke(token, by=request.user)
    return redirect("tokens")
