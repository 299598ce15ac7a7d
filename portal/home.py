"""What an installation keeps in TAKUSO_HOME besides its embedded database."""

import hashlib
import os
import secrets
import tempfile
from pathlib import Path

CATALOGUES = Path(__file__).parent / "locale" / "ja"


def _create(path: Path, content: bytes) -> None:
    """Write the file whole, readable by its owner alone. Of two processes that race, the first wins."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.NamedTemporaryFile(dir=path.parent) as draft:
        draft.write(content)
        draft.flush()
        try:
            os.link(draft.name, path)
        except FileExistsError:
            return


def secret_key(home: Path) -> str:
    path = home / "secret-key"
    if not path.exists():
        _create(path, secrets.token_urlsafe(50).encode())
    return path.read_text()


def locale_folder(home: Path) -> Path:
    """The Japanese catalogues, compiled on first use: users have no gettext, and the package may be read-only."""
    sources = [path.read_bytes() for path in sorted(CATALOGUES.glob("*.po"))]
    folder = home / "locale" / hashlib.sha256(b"".join(sources)).hexdigest()[:16]
    compiled = folder / "ja" / "LC_MESSAGES" / "django.mo"
    if not compiled.exists():
        _create(compiled, _compile(sources))
    return folder


def _compile(sources: list[bytes]) -> bytes:
    from io import BytesIO

    from babel.messages import Catalog, mofile, pofile

    merged = Catalog(locale="ja", fuzzy=False)
    for source in sources:
        for message in pofile.read_po(BytesIO(source), locale="ja"):
            if message.id:
                merged[message.id] = message
    output = BytesIO()
    mofile.write_mo(output, merged)
    return output.getvalue()
