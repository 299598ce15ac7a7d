from base64 import b32encode
from typing import Any
from urllib.parse import urlsplit

import django_otp
from django.conf import settings
from django.contrib.auth import views as auth
from django.contrib.auth.decorators import login_required
from django.contrib.messages.views import SuccessMessageMixin
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse_lazy
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache

from contracts.register.queries import operator
from portal.accounts import forms, second_factor, staff


class SignIn(auth.LoginView):
    form_class = forms.SignInForm

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(operator_name=operator().name, **kwargs)


class ChangePassword(SuccessMessageMixin, auth.PasswordChangeView):
    form_class = forms.ChangePasswordForm
    template_name = "accounts/password_change.html"
    success_url = reverse_lazy("home")
    success_message = _("Your password has been changed.")


class AskForReset(SuccessMessageMixin, auth.PasswordResetView):
    template_name = "accounts/password_forgotten.html"
    email_template_name = "accounts/mail/password_reset.txt"
    subject_template_name = "accounts/mail/password_reset_subject.txt"
    success_url = reverse_lazy("login")
    success_message = _("If that address has an account, we have sent it a link. The link works for one hour.")

    def form_valid(self, form: Any) -> HttpResponse:
        self.extra_email_context = {"sender": operator().name or "Takuso"}
        if settings.TAKUSO_URL:
            site = urlsplit(settings.TAKUSO_URL)
            self.extra_email_context |= {"protocol": site.scheme, "domain": site.netloc}
        return super().form_valid(form)


class Reset(SuccessMessageMixin, auth.PasswordResetConfirmView):
    form_class = forms.NewPasswordForm
    template_name = "accounts/password_reset.html"
    success_url = reverse_lazy("login")
    success_message = _("Your password has been changed.")

    def form_valid(self, form: Any) -> HttpResponse:
        staff.unlock(form.user)
        return super().form_valid(form)


@never_cache
@login_required
def enter_code(request: Any) -> HttpResponse:
    """Ask staff for their code. At their first sign-in, show the key to put into the app."""
    onward = request.GET.get("next", "")
    if not (onward.startswith("/") and url_has_allowed_host_and_scheme(onward, None)):
        onward = "home"
    if not second_factor.is_owed_by(request.user):
        return redirect(onward)
    form = forms.CodeForm(request.POST or None)
    if form.is_valid():
        if device := second_factor.verify(request.user, form.cleaned_data["code"].replace(" ", "")):
            request.session.cycle_key()
            django_otp.login(request, device)
            return redirect(onward)
        form.add_error("code", _("The code is wrong, or was used already. Wait for the next one and try again."))
    context: dict[str, Any] = {"form": form}
    if not (device := second_factor.device_of(request.user)).confirmed:
        import segno

        context["qr_code"] = segno.make(device.config_url).svg_data_uri(scale=4, light="#fff")
        context["key"] = b32encode(device.bin_key).decode()
    return render(request, "accounts/second_factor.html", context)
