from django.contrib.auth import login
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import get_language
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters

from contracts.core.models import User
from contracts.terms.messages import Refused
from portal.accounts import forms, members


def sign_up(request: HttpRequest) -> HttpResponse:
    form = forms.SignUpForm(request.POST or None)
    if form.is_valid():
        form.instance.language = get_language()
        form.save()
        return redirect("sign-up-sent")
    return render(request, "accounts/sign_up.html", {"form": form})


@never_cache
@sensitive_post_parameters()
def accept(request: HttpRequest, secret: str) -> HttpResponse:
    if not (invitation := members.invitation_for(secret)):
        return render(request, "accounts/accept.html", status=404)
    form = forms.AcceptanceForm(User(username=invitation.email), request.POST or None)
    if form.is_valid():
        try:
            user = members.accept(
                invitation, name=form.cleaned_data["name"], password=form.cleaned_data["new_password1"]
            )
        except Refused as refusal:
            form.add_error(None, str(refusal))
        else:
            login(request, user, backend="django.contrib.auth.backends.ModelBackend")
            return redirect("home")
    return render(request, "accounts/accept.html", {"invitation": invitation, "form": form})
