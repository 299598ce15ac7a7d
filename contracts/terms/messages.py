"""Text kept as data, and worded in the reader's language when it is shown."""

from collections.abc import Callable, Mapping
from datetime import date
from typing import Any, ClassVar

import msgspec

_phrases: dict[str, str] = {}
_translate: Callable[[str], str] = str


class Message(msgspec.Struct, frozen=True, array_like=True, omit_defaults=True):
    """A phrase and its values. Call it to fill the values in; `str` words it."""

    do_not_call_in_templates: ClassVar[bool] = True

    code: str
    values: Mapping[str, "int | str | Message"] | None = None

    def __call__(self, **values: object) -> "Message":
        return Message(self.code, {name: _plain(value) for name, value in values.items()})

    def __str__(self) -> str:
        text = _translate(_phrases.get(self.code, self.code))
        if not self.values:
            return text
        return text % {name: f"{value:,}" if isinstance(value, int) else value for name, value in self.values.items()}

    def to_json(self) -> str:
        return msgspec.json.encode(self).decode()

    @classmethod
    def from_json(cls, text: str) -> "Message":
        return cls.from_data(msgspec.json.decode(text))

    @classmethod
    def from_data(cls, data: list[Any]) -> "Message":
        values = data[1] if len(data) > 1 else None
        return cls(data[0], values and {k: cls.from_data(v) if isinstance(v, list) else v for k, v in values.items()})


class Refused(Exception):
    """What was asked breaks a rule. The message is for the user, and says which rule."""

    def __init__(self, message: Message) -> None:
        super().__init__(message)
        self.message = message


def phrase(code: str, text: str) -> Message:
    """Declare text that gets stored. Only the code is, so it must never change; the text may."""
    if _phrases.setdefault(code, text) != text:
        raise ValueError(f"the phrase code {code!r} is taken")
    return Message(code)


def say(text: str, /, **values: object) -> Message:
    """Text that is shown and not stored, such as an error."""
    return Message(text)(**values)


def verbatim(text: str) -> Message:
    """A person's own words, which are never translated."""
    return _VERBATIM(text=text)


def use_translator(translate: Callable[[str], str]) -> None:
    global _translate
    _translate = translate


def _plain(value: object) -> int | str | Message:
    if isinstance(value, int | Message):
        return value
    if type(value) is date:
        return value.isoformat().replace("-", "/")
    return str(value)


_VERBATIM = phrase("verbatim", "%(text)s")
