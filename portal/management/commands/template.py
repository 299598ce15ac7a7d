import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from contracts.imports.loaders import loaders
from portal.management.base import TakusoCommand


class Command(TakusoCommand):
    help = "Write an example of a kind of file. With no kind, list the kinds."
    needs_tables = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        kinds = [kind for kind, loader in loaders().items() if loader.example_formats]
        parser.add_argument("kind", nargs="?", choices=kinds, metavar="KIND", type=lambda text: text.replace("-", "_"))
        parser.add_argument("--format", choices=["csv", "xlsx"])
        parser.add_argument("--output", type=Path)

    def handle(self, *, kind: str | None, format: str | None, output: Path | None, **options: Any) -> None:
        if not kind:
            for name, loader in loaders().items():
                if loader.example_formats:
                    self.stdout.write(f"{name:26}{loader.label}")
            return
        loader = loaders()[kind]
        if output and output.suffix[1:] in loader.example_formats:
            format = format or output.suffix[1:]
        content = b"".join(loader.example_chunks(format or loader.example_formats[0]))
        if output:
            output.write_bytes(content)
        else:
            sys.stdout.buffer.write(content)
