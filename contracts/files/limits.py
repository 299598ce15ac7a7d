"""How much a file may hold. docs/files.md states these."""

from contracts.files.errors import BadFile
from contracts.terms.messages import say

MEGABYTE = 2**20

FILE_BYTES = 8192 * MEGABYTE
"""One file, or everything in an archive once it is unpacked."""
UPLOAD_BYTES = 100 * MEGABYTE
WHOLE_BYTES = 256 * MEGABYTE
"""What is read into memory at once: XML, a bank file, or an archive inside an archive."""
WORKBOOK_BYTES = 1024 * MEGABYTE
"""A workbook once it is unpacked."""
SHEET_CELLS = 20_000_000
ARCHIVE_FILES = 10_000
ARCHIVE_DEPTH = 3
PACKING_RATIO = 500
"""Tables shrink to a tenth or so, and readings that are all zero to a hundredth."""
LINE_LETTERS = 100_000
COLUMNS = 1000
ROWS_ABOVE_HEADER = 50


def check_size(name: str, size: int, limit: int) -> None:
    if size > limit:
        raise BadFile(name, say("It is larger than the limit of %(limit)s MB. Split it.", limit=limit // MEGABYTE))
