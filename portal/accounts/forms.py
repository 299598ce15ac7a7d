from typing import Any

from django import forms
from django.contrib.auth import forms as auth_forms
from django.core.validators import RegexValidator
from django.utils.translation import gettext_lazy as _

from contracts.applications.fields import plain
from contracts.core.models import User
from contracts.register.models import Member
from contracts.register.validators import validate_code
from portal.accounts.models import SignUp, Token

PASSWORD_HELP = _("At least 12 characters. Not digits alone, and not a common password.")


class PlainField(forms.CharField):
    """Takes full-width letters, digits and hyphens."""

    def to_python(self, value: Any) -> str | None:
        return super().to_python(plain(value))


class AddressField(PlainField, forms.EmailField):
    pass


class RegistrationNumberField(PlainField):
    def to_python(self, value: Any) -> str:
        return (super().to_python(value) or "").upper().replace("-", "").replace(" ", "")

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return {}  # No maxlength, which would cut off a number pasted with its hyphens.


class SignInForm(auth_forms.AuthenticationForm):
    error_messages = {
        **auth_forms.AuthenticationForm.error_messages,
        "invalid_login": _("The e-mail address or the password is wrong."),
    }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["username"].label = _("E-mail address or user name")

    def clean_username(self) -> str:
        """Members' names are their addresses, stored in lower case."""
        name: str = self.cleaned_data["username"]
        return name.lower() if "@" in name and not User.objects.filter(username=name).exists() else name


class CodeForm(forms.Form):
    code = PlainField(
        label=_("Six-digit code"),
        max_length=7,
        widget=forms.TextInput({"inputmode": "numeric", "autocomplete": "one-time-code", "autofocus": True}),
    )


class NewPasswordForm(auth_forms.SetPasswordForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["new_password1"].help_text = PASSWORD_HELP


class ChangePasswordForm(NewPasswordForm, auth_forms.PasswordChangeForm):
    pass


class AcceptanceForm(NewPasswordForm):
    name = forms.CharField(label=_("Your name"), max_length=150, widget=forms.TextInput({"autocomplete": "name"}))
    field_order = ["name"]


class SignUpForm(forms.ModelForm):
    telephone = PlainField(
        label=_("Telephone number"),
        max_length=20,
        validators=[RegexValidator(r"\A\+?[0-9][0-9() -]{8,}\Z", _("Write the number like 03-1234-5678."))],
        widget=forms.TelInput,
    )

    class Meta:
        model = SignUp
        fields = ["name", "kana_name", "address", "code", "registration_number", "contact_name", "telephone", "email"]
        field_classes = {"code": PlainField, "registration_number": RegistrationNumberField, "email": AddressField}
        help_texts = {
            "code": _("The code that OCCTO gave your company, if it has one."),
            "registration_number": _("As an issuer of qualified invoices: T and 13 digits."),
            "email": _("We send the link that sets your password here."),
        }


class AccessForm(forms.Form):
    access = forms.ChoiceField(label=_("access"), choices=Member.Access.choices)


class InvitationForm(AccessForm):
    email = AddressField(label=_("e-mail address"), max_length=150)
    field_order = ["email"]


class TokenForm(forms.ModelForm):
    class Meta:
        model = Token
        fields = ["name", "scope"]
        help_texts = {"scope": _("A token that can write makes applications and submits plans, as an editor does.")}


class VerificationForm(forms.Form):
    code = PlainField(label=_("party code"), max_length=20, validators=[validate_code])
    joins_existing = forms.BooleanField(
        label=_("This is the company that is already registered under this code"),
        required=False,
        help_text=_("The contact person will see all of that company's contracts and invoices."),
    )


class DeclineForm(forms.Form):
    reason = forms.CharField(label=_("reason"), max_length=300, help_text=_("It is e-mailed to the contact person."))
