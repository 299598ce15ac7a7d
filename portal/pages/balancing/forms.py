"""A plan as a list of series, each pasted from a spreadsheet or typed."""

from collections.abc import Mapping, Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from contracts.applications.fields import CodeField
from contracts.core.fields import choices_of
from contracts.files import cells
from contracts.files.errors import BadValue
from settlement.balancing.plan_checks import MOST_SERIES
from settlement.balancing.plan_views import in_order
from settlement.rules.balancing.plans import ITEM_LABELS, Item, Key

MOST_FORMS = min(MOST_SERIES, 300)
"""Three fields each, which keeps a form under Django's limit of 1,000."""


class SeriesForm(forms.Form):
    item = forms.ChoiceField(label=_("Series of the plan"), required=False)
    code = CodeField(label=_("Counterparty, plant or baseline"), required=False, max_length=22)
    values = forms.CharField(label=_("Figures"), required=False, max_length=2000, widget=forms.Textarea({"rows": 7}))

    def __init__(self, *args: Any, items: Sequence[Item], count: int, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.count = count
        choices = choices_of({item: ITEM_LABELS[item] for item in items})
        self.fields["item"].choices = [("", "---------"), *choices]  # type: ignore[attr-defined]

    def clean_values(self) -> list[int]:
        values = []
        for position, text in enumerate(cells.plain(self.cleaned_data["values"]).split(), 1):
            try:
                values.append(cells.whole(text))
            except BadValue as fault:
                params = {"position": position, "text": text[:20], "cause": fault.cause}
                raise forms.ValidationError(_('Figure %(position)s, "%(text)s": %(cause)s'), params=params) from None
        if len(values) not in (0, 1, self.count):
            params = {"count": self.count, "given": len(values)}
            raise forms.ValidationError(
                _("Give %(count)s figures, or one for all. There are %(given)s."), params=params
            )
        return values * self.count if len(values) == 1 else values

    def clean(self) -> None:
        if self.cleaned_data.get("values") and not self.cleaned_data.get("item"):
            self.add_error("item", _("Say which series these figures are."))


class BaseSeriesSet(forms.BaseFormSet):
    series: dict[Key, list[int]]

    def clean(self) -> None:
        if any(self.errors):
            return
        rows = [form.cleaned_data for form in self.forms if form.cleaned_data.get("values")]
        self.series = {Key(Item(row["item"]), row["code"]): row["values"] for row in rows}
        if not rows or len(self.series) < len(rows):
            raise forms.ValidationError(_("Give at least one series, and none of them twice."))


def series_set(
    data: Any, stored: Mapping[Key, Sequence[int | None]], *, items: Sequence[Item], count: int, width: int
) -> Any:
    """The stored series with `width` figures to a line, and room for two more."""
    initial = [
        {"item": key.item, "code": key.code, "values": _lines(values, width)}
        for key, values in in_order(dict(stored))
        if key.item in items
    ]
    kind = forms.formset_factory(
        SeriesForm, BaseSeriesSet, extra=2, max_num=MOST_FORMS, absolute_max=MOST_FORMS, validate_max=True
    )
    # A bound set takes no initial data, or it would pass over the rows that were left as they were.
    shown = (initial or [{"item": items[0]}]) if data is None else None
    return kind(data, initial=shown, form_kwargs={"items": items, "count": count})


def _lines(values: Sequence[int | None], width: int) -> str:
    texts = ["-" if value is None else str(value) for value in values]
    return "\n".join(" ".join(texts[start : start + width]) for start in range(0, len(texts), width))


class UploadForm(forms.Form):
    file = forms.FileField(label=_("File of plans"), help_text=_("CSV, XLSX or OCCTO's XML, up to 2 MB."))
