"""Model fields for exact numbers and stored messages."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from django.db import models
from django.utils.functional import lazy

from contracts.terms.messages import Message
from contracts.terms.rounding import exact_text

_lazy_text = lazy(str, str)  # Built once: each call of lazystr makes a class.


class ExactField(models.DecimalField):
    """A Decimal stored as text, because SQLite would keep it as a float. SQL can neither order nor add it."""

    def __init__(self, *args: Any, max_digits: int = 20, decimal_places: int = 6, **kwargs: Any) -> None:
        kwargs.update(max_digits=max_digits, decimal_places=decimal_places)
        super().__init__(*args, **kwargs)

    def get_internal_type(self) -> str:
        return "TextField"

    def from_db_value(self, value: str | None, expression: Any, connection: Any) -> Decimal | None:
        return None if value is None else Decimal(value)

    def get_db_prep_value(self, value: Any, connection: Any, prepared: bool = False) -> Any:
        if value is None or hasattr(value, "as_sql"):
            return value
        return exact_text(self.to_python(value))

    def get_db_prep_save(self, value: Any, connection: Any) -> Any:
        return self.get_db_prep_value(value, connection)


class MessageField(models.Field):
    """A `Message`, stored as its code and values and worded when it is shown."""

    def get_internal_type(self) -> str:
        return "TextField"

    def from_db_value(self, value: str | None, expression: Any, connection: Any) -> Message | None:
        return self.to_python(value)

    def to_python(self, value: Any) -> Message | None:
        return Message.from_json(value) if isinstance(value, str) else value

    def get_prep_value(self, value: Any) -> str | None:
        return None if value is None else value.to_json()

    def value_to_string(self, obj: models.Model) -> str:
        return self.get_prep_value(self.value_from_object(obj)) or ""


def choices_of(labels: Mapping[Any, Message]) -> list[tuple[str, Any]]:
    """Field choices from a pure module's labels. Wrap the call in a function, so that migrations hold no text."""
    return [(str(code), _lazy_text(label)) for code, label in labels.items()]
