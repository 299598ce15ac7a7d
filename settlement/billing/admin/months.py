"""The month, as the billing lists show it and filter by it."""

from typing import Any

from django.contrib import admin
from django.utils.translation import gettext_lazy as _


@admin.display(description=_("month"), ordering="month")
def month_column(row: Any) -> str:
    return f"{row.month:%Y/%m}"


class MonthFilter(admin.AllValuesFieldListFilter):
    lookup_choices: Any

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.lookup_choices = [month.isoformat() for month in self.lookup_choices.reverse()]

    def choices(self, changelist: Any) -> Any:
        for index, choice in enumerate(super().choices(changelist)):
            yield {**choice, "display": choice["display"][:7].replace("-", "/")} if index else choice
