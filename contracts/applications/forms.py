"""The form that every kind of application starts from."""

import json
from collections.abc import Collection, Iterator, Mapping
from datetime import date
from decimal import Decimal
from typing import Any, ClassVar, NamedTuple, cast

from django import forms
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from contracts.applications.fields import AnsweredField, ContractField, DayField
from contracts.register.models import Party
from contracts.terms.rounding import exact_text

LONGEST_VALUE = 10_000
"""A draft keeps this much of a value. Every field's own limit is lower, so a cut value is never accepted."""
TICKED = "true"

When = Mapping[str, Collection[str]]
"""Holds when each named field is asked and has one of these values. A ticked box has the value `TICKED`."""


class Row(NamedTuple):
    """A question on the page. The two rules are JSON for its script, or empty."""

    heading: Any
    field: forms.BoundField
    asked_when: str
    offered_when: str


class ApplicationForm(forms.Form):
    """Every field holds one piece of text, so that a page, a row of a file and JSON all fill it alike."""

    asked_when: ClassVar[Mapping[str, When | list[When]]] = {}
    """Fields that are asked only in some cases; a list means any of them. The page's script reads the same rule."""
    offered_when: ClassVar[Mapping[str, Mapping[str, When]]] = {}
    """By field, the options that the page offers only in some cases. It is the kind's own checks that refuse them."""
    sections: ClassVar[Mapping[str, Any]] = {}
    """Headings, each by the name of the field that it comes before."""

    def __init__(self, data: Mapping[str, Any] | None = None, *, party: Party | None, **options: Any) -> None:
        super().__init__(data, label_suffix="", use_required_attribute=False, **options)
        self.party = party
        for field in self.fields.values():
            field.label = capfirst(field.label)
            if isinstance(field, ContractField) and field.queryset is not None:
                field.queryset = field.queryset.filter(party=party)
            elif isinstance(field, AnsweredField):
                field.offer(party)

    def asks(self, name: str) -> bool:
        cases = self.conditions(name)
        return not cases or any(
            all(self.asks(other) and self.text_of(other) in values for other, values in when.items()) for when in cases
        )

    def rows(self) -> Iterator[Row]:
        for name in self.fields:
            rules = self.conditions(name), self.offered_when.get(name)
            yield Row(self.sections.get(name), self[name], *(json.dumps(rule) if rule else "" for rule in rules))

    def without_options(self) -> list[Any]:
        """The labels of lists that must be chosen from and are empty, such as when the party has no such contract."""
        return [
            field.label
            for name, field in self.fields.items()
            if isinstance(field, forms.ChoiceField) and field.required and not self.conditions(name)
            if not any(code for code, _label in cast(Any, field.choices))
        ]

    def conditions(self, name: str) -> list[dict[str, list[str]]]:
        cases = self.asked_when.get(name, [])
        listed = cases if isinstance(cases, list) else [cases]
        return [{other: list(values) for other, values in when.items()} for when in listed]

    def text_of(self, name: str) -> str:
        """A field's value in its plain form, or as it was typed if it cannot be read."""
        field, typed = self.fields[name], self.data.get(self.add_prefix(name))
        text = "" if typed is None else str(typed)[:LONGEST_VALUE]
        text = text.replace("\0", "").encode(errors="replace").decode().strip()
        if isinstance(field, forms.ModelChoiceField):
            return text
        try:
            value = field.to_python(text)
        except forms.ValidationError:
            return text
        if isinstance(value, bool):
            return TICKED if value else ""
        if isinstance(value, Decimal):
            return exact_text(value) if value.is_finite() and abs(value.adjusted()) < 20 else text
        return "" if value is None else value.isoformat() if isinstance(value, date) else str(value)

    def stored(self) -> dict[str, str]:
        """What to keep of the form, whether or not it is valid."""
        return {name: text for name in self.fields if self.asks(name) and (text := self.text_of(name))}

    def summary(self) -> list[tuple[str, str]]:
        """Labels and values for people to read. It asks nothing of the register, which may have moved on.

        A field with a notation of its own puts it into words with a method `shown`.
        """
        return [(str(self.fields[name].label), self._shown(name, text)) for name, text in self.stored().items()]

    def _shown(self, name: str, text: str) -> str:
        field: Any = self.fields[name]
        if hasattr(field, "shown"):
            return str(field.shown(text))
        if isinstance(field, forms.BooleanField):
            return str(_("Yes")) if text == TICKED else text
        if isinstance(field, forms.DateField):
            return text.replace("-", "/")
        if isinstance(field, forms.ChoiceField) and not isinstance(field, forms.ModelChoiceField):
            choices: Any = field.choices
            return str({str(code): label for code, label in choices}.get(text, text))
        if isinstance(field, forms.IntegerField) and text.replace(".", "", 1).isdecimal():
            return f"{Decimal(text):,f}"
        return text

    def _clean_fields(self) -> None:
        super()._clean_fields()  # type: ignore[misc]
        for name in self.fields:
            if not self.asks(name):
                self.cleaned_data.pop(name, None)
                self.errors.pop(name, None)


class AgreedDateForm(ApplicationForm):
    """A reviewer's form for any kind whose day the operator may move."""

    agreed_date = DayField(
        label=_("agreed date"),
        required=False,
        help_text=_("Only if a day other than the one asked for has been agreed with the applicant (約款11, 53(3)ロ)."),
    )
