"""Keeps the Japanese catalogues in step with the source, with Babel in place of gettext's tools.

A string lives in one catalogue, named for the package or template folder that first used it.
vendor.po translates other projects' strings, and is edited by hand.
"""

from collections.abc import Iterator
from io import BytesIO
from pathlib import Path

from babel.messages import Catalog, pofile
from babel.messages.extract import DEFAULT_KEYWORDS, extract
from django.utils.translation.template import templatize

from portal.home import CATALOGUES

ROOT = Path(__file__).resolve().parent.parent
VENDOR = "vendor"
KEYWORDS = {
    **DEFAULT_KEYWORDS,
    "gettext_lazy": None,
    "gettext_noop": None,
    "ngettext_lazy": (1, 2),
    "pgettext_lazy": ((1, "c"), 2),
    "phrase": (2,),
    "say": (1,),
}

Key = tuple[str | None, str | tuple[str, ...]]
"""A string's context and its English."""


def strings_in_source() -> dict[Key, Path]:
    found: dict[Key, Path] = {}
    for path, code in _sources():
        for _, text, _, context in extract("python", BytesIO(code.encode()), KEYWORDS):
            found.setdefault((context, text), path.relative_to(ROOT))
    return found


def read() -> dict[str, Catalog]:
    return {path.stem: pofile.read_po(BytesIO(path.read_bytes()), "ja") for path in sorted(CATALOGUES.glob("*.po"))}


def write(name: str, catalogue: Catalog) -> None:
    with (CATALOGUES / f"{name}.po").open("wb") as file:
        pofile.write_po(file, catalogue, width=0, omit_header=True, sort_output=True, no_location=True)


def catalogue_for(path: Path) -> str:
    return path.parts[1] if len(path.parts) > 2 else "portal"


def update() -> list[Key]:
    """Add new strings, drop those that nothing uses, and return those that still need Japanese."""
    known = {(m.context, m.id): (name, m.string) for name, catalogue in read().items() for m in catalogue if m.id}
    fresh = {name: Catalog("ja") for name in read().keys() - {VENDOR}}
    untranslated = []
    for key, path in strings_in_source().items():
        name, japanese = known.get(key, (catalogue_for(path), ""))
        if name != VENDOR:
            fresh.setdefault(name, Catalog("ja")).add(key[1], japanese, context=key[0])
        if not any(japanese or ()):
            untranslated.append(key)
    for name, catalogue in fresh.items():
        write(name, catalogue)
    return untranslated


def _sources() -> Iterator[tuple[Path, str]]:
    for package in ("contracts", "settlement", "portal"):
        for path in sorted((ROOT / package).rglob("*.py")):
            if "migrations" not in path.parts:
                yield path, path.read_text(encoding="utf-8")
    for path in sorted((ROOT / "templates").rglob("*")):
        if path.suffix in (".html", ".txt"):
            lines = templatize(path.read_text(encoding="utf-8")).splitlines()
            yield path, "\n".join(line.strip() for line in lines)
