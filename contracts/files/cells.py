"""What people type in a cell. Each reader takes its text, and raises `BadValue` and does not guess."""

import re
import unicodedata
from datetime import date, timedelta
from decimal import ROUND_HALF_EVEN, Context, Decimal
from functools import lru_cache

from contracts.files.errors import BadValue
from contracts.terms.messages import say

DECIMALS = 6
LARGEST = 10**14
FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠", "\t", "\r", "\n")

_INVISIBLE = "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\u00ad"
_PLAIN = str.maketrans("‐‑‒–—―−〜", "-------~", _INVISIBLE)
_VISIBLE = str.maketrans("\u00a0", " ", _INVISIBLE)
_WRONG_WIDTH = re.compile("[０-９Ａ-Ｚａ-ｚ｡-ﾟ]+|[ぁ-ヿ][\u3099\u309a]")
_KEPT_AS_TEXT = re.compile(r"""="(.*)"|'(.*)""")
_NUMBER = re.compile(r"(?:(?:[1-9]\d{0,2}(?:,\d{3})+|\d+)(?:\.\d*)?|\.\d+)(?:[eE](?:-\d{1,2}|\+?0?\d))?", re.ASCII)
_SIGNED = re.compile(r"([-+▲△]?)[¥\\]?([-+▲△]?)\s*(.*?)\s*円?")
_EXPONENT = re.compile(r"\d+(?:[.,]\d+)?e\+?\d+", re.IGNORECASE)
_SPREADSHEET_DIGITS = Context(prec=15, rounding=ROUND_HALF_EVEN)

_ERAS = {"令和": (2018, date(2019, 5, 1), date.max), "平成": (1988, date(1989, 1, 8), date(2019, 4, 30))}
_ERAS |= {"R": _ERAS["令和"], "令": _ERAS["令和"], "H": _ERAS["平成"], "平": _ERAS["平成"]}
_MONTH_AND_DAY = r" ?[-/.年] ?(\d{1,2}) ?[-/.月] ?(\d{1,2}) ?日?"
_WESTERN = re.compile(rf"(\d{{4}}){_MONTH_AND_DAY}|(\d{{4}})(\d\d)(\d\d)", re.ASCII)
_JAPANESE = re.compile(rf"(令和?|平成?|R|H)\.? ?(\d{{1,2}}|元){_MONTH_AND_DAY}", re.ASCII)
_WEEKDAY = re.compile(r" ?\([月火水木金土日](?:曜日?)?\)| ?[月火水木金土日]曜日?")
_MIDNIGHT = re.compile(r"[ T]0?0:00(?::00(?:\.0+)?)?(?: ?\+09:?00)?$")
_SERIAL_ZERO = date(1899, 12, 30)


def plain(text: str) -> str:
    """In ordinary widths, with no stray spaces and none of the marks that keep a spreadsheet's cell as text."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).translate(_PLAIN)
    text = text.strip()
    if text.startswith(("=", "'")) and (kept := _KEPT_AS_TEXT.fullmatch(text)):
        return (kept[1] or kept[2] or "").strip()
    return text


@lru_cache(maxsize=8192)
def folded(text: str) -> str:
    """For comparing a header or a choice: without case, spaces or the marks between words."""
    return re.sub(r"[\s_・·*-]", "", plain(text)).casefold()


def words(text: str) -> str:
    """A name or an address. Kana, letters and digits take their usual width; 髙, ① and ㈱ stay as they are."""
    if not text.isascii():
        text = _WRONG_WIDTH.sub(lambda run: unicodedata.normalize("NFKC", run[0]), text.translate(_VISIBLE))
    text = re.sub(r" *[\t\r\n][\t\r\n ]*| {2,}", " ", text.strip())
    return text[1:] if text.startswith("'") and text[1:].startswith(FORMULA_STARTS) else text


def point_number(text: str) -> str:
    if len(text) == 22 and text.isascii() and text.isdigit():
        return text
    digits = re.sub(r"[-ー\s]", "", plain(text))
    if re.fullmatch(r"[0-9]{22}", digits):
        return digits
    if _EXPONENT.fullmatch(digits) or re.fullmatch(r"[1-9][0-9]{20}(\.0+)?", digits):
        raise BadValue(
            say(
                "A spreadsheet took this point number for a number, and dropped its leading 0 or its last digits. "
                "Set the column's format to Text, enter the 22 digits again from the source, and save."
            )
        )
    raise BadValue(say("A point number has 22 digits."))


def decimal(text: str, *, signed: bool = False) -> Decimal:
    if text.isascii() and text.isdigit() and len(text) < 15:
        return Decimal(text)
    text = plain(text)
    if text.startswith("(") and text.endswith(")"):
        text = f"-{text[1:-1]}"
    parts = _SIGNED.fullmatch(text) if len(text) < 60 else None
    if not parts or (parts[1] and parts[2]) or not _NUMBER.fullmatch(parts[3]):
        if _EXPONENT.fullmatch(text):
            raise BadValue(say("A spreadsheet shortened this number. Show all its digits, and save again."))
        raise BadValue(say("This is not a number. Write it as 1234.5 or 1,234.5."))
    value = Decimal(parts[3].replace(",", ""))
    if value >= LARGEST:
        raise BadValue(say("This number is too large."))
    if value != round(value, DECIMALS):
        # A float's noise, as in 0.30000000000000004, lies past the digits that a spreadsheet shows.
        value = _SPREADSHEET_DIGITS.plus(value)
        if value != round(value, DECIMALS):
            raise BadValue(say("A number can have at most %(count)s decimal places.", count=DECIMALS))
        value = Decimal(f"{value.normalize():f}")
    if value and (parts[1] or parts[2]) not in ("", "+"):
        if not signed:
            raise BadValue(say("This value cannot be negative."))
        return -value
    return value


def whole(text: str, *, signed: bool = False) -> int:
    value = decimal(text, signed=signed)
    if value != int(value):
        raise BadValue(say("This must be a whole number."))
    return int(value)


@lru_cache(maxsize=4096)
def day(text: str) -> date:
    text = _MIDNIGHT.sub("", _WEEKDAY.sub("", plain(text).upper()))
    try:
        found = _day(text)
    except ValueError:
        raise BadValue(say("There is no such date.")) from None
    if not 1950 <= found.year < 2200:
        raise BadValue(say("The year must be from 1950 to 2199."))
    return found


def _day(text: str) -> date:
    if match := _WESTERN.fullmatch(text):
        return date(*(int(part) for part in match.groups() if part))
    if match := _JAPANESE.fullmatch(text):
        offset, first, last = _ERAS[match[1]]
        found = date(offset + (1 if match[2] == "元" else int(match[2])), int(match[3]), int(match[4]))
        if not first <= found <= last:
            raise ValueError(text)
        return found
    if re.fullmatch(r"[3-7][0-9]{4}(\.0+)?", text):
        return _SERIAL_ZERO + timedelta(int(text[:5]))
    if re.fullmatch(r"\d{1,2}[-/.]\d{1,2}[-/.]\d{1,4}( .*)?|\d{6}", text):
        raise BadValue(say("This date is ambiguous. Put the year first, in four digits, as in 2025/04/01."))
    raise BadValue(say("This is not a date. Write it as 2025/04/01."))
