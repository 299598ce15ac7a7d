"""Signing in and up, a company's members and its API tokens."""

from django.contrib.auth import views as auth
from django.urls import path
from django.utils.translation import gettext_lazy as _
from django.views.generic import RedirectView, TemplateView

from contracts.register.models import Member
from portal.menu import MenuItem
from portal.pages.accounts import company, joining, signing_in

urlpatterns = [
    path("sign-in/", signing_in.SignIn.as_view(), name="login"),
    path("sign-in/code/", signing_in.enter_code, name="second-factor"),
    path("sign-out/", auth.LogoutView.as_view(), name="logout"),
    path("password/", signing_in.ChangePassword.as_view(), name="password_change"),
    path("password/forgotten/", signing_in.AskForReset.as_view(), name="password_reset"),
    path("password/reset/<uidb64>/<token>/", signing_in.Reset.as_view(), name="password_reset_confirm"),
    # The admin's sign-in form shows its link only if this name resolves.
    path("password/staff/", RedirectView.as_view(pattern_name="password_reset"), name="admin_password_reset"),
    path("sign-up/", joining.sign_up, name="sign-up"),
    path("sign-up/sent/", TemplateView.as_view(template_name="accounts/sign_up_sent.html"), name="sign-up-sent"),
    path("invitations/accept/<str:secret>/", joining.accept, name="invitation-accept"),
    path("members/", company.show_members, name="members"),
    path("members/invite/", company.invite, name="member-invite"),
    path("members/invitations/<int:pk>/withdraw/", company.withdraw, name="invitation-withdraw"),
    path("members/<int:pk>/", company.change_member, name="member"),
    path("members/<int:pk>/remove/", company.remove_member, name="member-remove"),
    path("tokens/", company.show_tokens, name="tokens"),
    path("tokens/<int:pk>/revoke/", company.revoke_token, name="token-revoke"),
]

MENU = [
    MenuItem(_("Company and members"), "members", 90),
    MenuItem(_("API tokens"), "tokens", 91, lambda member: member.access == Member.Access.ADMINISTRATOR),
    MenuItem(_("Change your password"), "password_change", 92),
]
