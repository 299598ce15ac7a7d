"""Form fields that read what people type in Japan: full-width digits, hyphens, commas and era-less dates."""

import re
import unicodedata
from collections.abc import Mapping
from datetime import date
from typing import Any

from django import forms
from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator
from django.utils import translation
from django.utils.translation import gettext_lazy as _

from contracts.applications.models import Application, State
from contracts.register.models import Contract, Party
from contracts.register.validators import validate_code, validate_point_number

_HYPHENS = re.compile("[‐‑‒–—―−ー]")


def plain(value: Any) -> Any:
    return _HYPHENS.sub("-", unicodedata.normalize("NFKC", value)).strip() if isinstance(value, str) else value


class NumberField(forms.DecimalField):
    """A text box, because a number box drops full-width digits without a word."""

    def __init__(self, *, decimal_places: int = 3, min_value: Any = 0, **options: Any) -> None:
        options.setdefault("widget", forms.TextInput(attrs={"inputmode": "decimal"}))
        options.setdefault("max_digits", 9 + decimal_places)
        super().__init__(decimal_places=decimal_places, min_value=min_value, **options)

    def to_python(self, value: Any) -> Any:
        return super().to_python(_without_thousands(value))


class WholeField(forms.IntegerField):
    def __init__(self, *, min_value: int = 0, max_value: int = 10**13, **options: Any) -> None:
        options.setdefault("widget", forms.TextInput(attrs={"inputmode": "numeric"}))
        super().__init__(min_value=min_value, max_value=max_value, **options)

    def to_python(self, value: Any) -> Any:
        return super().to_python(_without_thousands(value))


def cost_field(label: object, **options: Any) -> WholeField:
    """A sum in yen that may be left blank."""
    return WholeField(label=label, required=False, max_value=10**12, **options)


def _without_thousands(value: Any) -> Any:
    value = plain(value)
    is_grouped = isinstance(value, str) and re.fullmatch(r"-?\d{1,3}(,\d{3})+(\.\d*)?", value)
    return value.replace(",", "") if is_grouped else value


class DayField(forms.DateField):
    widget = forms.DateInput(attrs={"type": "date"}, format="%Y-%m-%d")
    input_formats = ["%Y-%m-%d", "%Y/%m/%d", "%Y年%m月%d日", "%Y%m%d", "%Y-%m-%d %H:%M:%S"]
    default_validators = [MinValueValidator(date(2000, 1, 1)), MaxValueValidator(date(2099, 12, 31))]

    def to_python(self, value: Any) -> Any:
        return super().to_python(plain(value))


class CodeField(forms.CharField):
    default_validators = [validate_code]

    def __init__(self, *, max_length: int = 20, **options: Any) -> None:
        super().__init__(max_length=max_length, **options)

    def to_python(self, value: Any) -> Any:
        return super().to_python(plain(value))


class PointNumberField(forms.CharField):
    widget = forms.TextInput(attrs={"inputmode": "numeric", "autocomplete": "off"})
    default_validators = [validate_point_number]

    def to_python(self, value: Any) -> Any:
        return re.sub(r"[-\s]", "", plain(super().to_python(value)))


class PartyField(CodeField):
    """Another company, by its code: no applicant is shown the list of them."""

    def clean(self, value: Any) -> Party | None:
        if not (code := super().clean(value)):
            return None
        if party := Party.objects.filter(code=code).first():
            return party
        raise forms.ValidationError(_("No company has the code %(code)s."), params={"code": code})


class TextField(forms.CharField):
    widget = forms.Textarea(attrs={"rows": 3})

    def __init__(self, *, max_length: int = 2000, **options: Any) -> None:
        super().__init__(max_length=max_length, **options)


class YesField(forms.BooleanField):
    """A tick box. A file or the API must say yes or no plainly: Django would take any other word for yes."""

    YES = ("on", "true", "1", "yes", "はい", "あり", "有", "○", "〇", "同意", "承諾")
    NO = ("", "off", "false", "0", "no", "いいえ", "なし", "無", "×")

    class CheckboxInput(forms.CheckboxInput):
        """Templates tell a tick box by its class's name."""

        def value_from_datadict(self, data: Any, files: Any, name: str) -> Any:
            return data.get(name, "")

    widget = CheckboxInput(check_test=lambda value: plain(str(value)).lower() in YesField.YES)

    def to_python(self, value: Any) -> bool:
        word = plain(str(value or "")).lower()
        if word not in (*self.YES, *self.NO):
            raise forms.ValidationError(_("Write はい or いいえ."))
        return word in self.YES


class ConsentField(YesField):
    default_error_messages = {"required": _("The application cannot be accepted without this.")}


class OptionField(forms.ChoiceField):
    """Takes an option's code, its label in either language, or one of `aliases`."""

    def __init__(self, *, choices: Any, aliases: Mapping[str, str] | None = None, **options: Any) -> None:
        super().__init__(choices=[("", "---------"), *choices], **options)
        self.aliases = aliases or {}

    def to_python(self, value: Any) -> Any:
        text = plain(super().to_python(value))
        if not text or self.valid_value(text):
            return text
        if text in self.aliases:
            return self.aliases[text]
        choices: Any = self.choices
        for language, _name in settings.LANGUAGES:
            with translation.override(language):
                if code := next((code for code, label in choices if plain(str(label)) == text), None):
                    return code
        return text


class RowField(forms.ModelChoiceField):
    """A stored row, chosen by its code or number."""

    def to_python(self, value: Any) -> Any:
        return super().to_python(plain(value))


class ContractField(RowField):
    """One of the applicant's contracts of these kinds, or of any kind. The form narrows it to the party."""

    default_error_messages = {"invalid_choice": _("You have no contract of a suitable kind with this number.")}

    def __init__(self, *kinds: str, **options: Any) -> None:
        contracts = Contract.objects.filter(kind__in=kinds) if kinds else Contract.objects.all()
        options.setdefault("label", _("contract number"))
        super().__init__(contracts, to_field_name="number", **options)

    def label_from_instance(self, obj: Any) -> str:
        return f"{obj.number} {obj.get_kind_display()}"


class AnsweredField(forms.ChoiceField):
    """One of the applicant's earlier applications of a kind that has been answered, by its number."""

    default_error_messages = {
        "invalid_choice": _("You have no answered application of the right kind with this number.")
    }
    party: Party | None = None

    def __init__(self, kind: str, **options: Any) -> None:
        super().__init__(**options)
        self.kind = kind

    def offer(self, party: Party | None) -> None:
        self.party = party
        self.choices = lambda: [("", "---------"), *((number, number) for number in self._answered())]

    def _answered(self) -> dict[str, Application]:
        found = Application.objects.filter(party=self.party, kind=self.kind, state=State.APPROVED).order_by("-pk")
        return {application.number: application for application in found.defer("outcome")}

    def to_python(self, value: Any) -> Any:
        return plain(super().to_python(value))

    def clean(self, value: Any) -> Application | None:
        number = super().clean(value)
        return self._answered()[number] if number else None
