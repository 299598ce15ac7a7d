"""Names as the banks write them: one byte a letter, with no small kana."""

import re
import unicodedata

_LARGE = str.maketrans("ァィゥェォッャュョヮヵヶヲー‐−―・", "アイウエオツヤユヨワカケオ----.")
_MARKS = str.maketrans("゛゜", "ﾞﾟ")
"""Normalising would put a space before a mark that was typed by itself."""
_KATAKANA = {code: code + 0x60 for code in range(ord("ぁ"), ord("ゖ") + 1)}
_NARROW = {ord(unicodedata.normalize("NFKC", chr(code))): chr(code) for code in range(ord("ｱ"), ord("ﾟ") + 1)}
_ALLOWED = re.compile(r"[0-9A-Zｱ-ﾟ ().\-]*")

_FORM = "(?:ｶ|ﾕ|ﾄﾞ|ﾒ|ｼ|ｼﾔ|ｻﾞｲ|ｲ|ｶﾞｸ|ﾄｸﾋ|ｴｲ)"
_SPELT_OUT = "(?:ｶﾌﾞｼｷ|ﾕｳｹﾞﾝ|ｺﾞｳﾄﾞｳ|ｺﾞｳﾒｲ|ｺﾞｳｼ) ?ｶﾞ?ｲｼﾔ|(?:ｲﾂﾊﾟﾝ)?(?:ｼﾔﾀﾞﾝ|ｻﾞｲﾀﾞﾝ)ﾎｳｼﾞﾝ"
_COMPANY_FORM = re.compile(rf"^{_FORM}\)|\({_FORM}(?:\)|$)|{_SPELT_OUT}")


def bank_kana(text: str) -> str:
    """Hiragana, katakana and wide letters in the banks' alphabet. Anything else is left for `is_writable` to find."""
    wide = unicodedata.normalize("NFKC", text.translate(_MARKS)).upper().translate(_KATAKANA).translate(_LARGE)
    return unicodedata.normalize("NFD", wide).translate(_NARROW).strip()


def is_writable(text: str) -> bool:
    return bool(_ALLOWED.fullmatch(bank_kana(text)))


def split_number(name: str) -> tuple[str, str]:
    """A payer may type its number before its name. Return the number, or "", and the rest."""
    match = re.fullmatch(r"(\d{4,})\s*(.*)", bank_kana(name))
    return (match[1], match[2]) if match else ("", bank_kana(name))


def name_key(name: str) -> str:
    """What two spellings of one company's name share: no company form, spaces or punctuation."""
    return re.sub(r"[\s().,\-]", "", _COMPANY_FORM.sub("", bank_kana(name)))
