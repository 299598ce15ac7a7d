"""Log lines, with anything that would let a reader in blanked out."""

import logging
import re

_SECRETS = re.compile(
    r"""(?<=takuso_)[0-9a-f]{64}               # an API token
      | (?<=/invitations/accept/)[^/\s]+       # the link in an invitation
      | (?<=/password/reset/)[^/\s]+/[^/\s]+   # the link that resets a password
      | (?<=://)[^/\s:]*:[^/\s]+(?=@)          # the user and password in a server's URL
    """,
    re.VERBOSE,
)


class Formatter(logging.Formatter):
    def __init__(self) -> None:
        super().__init__("{asctime} {levelname} {name}[{process}] {message}", style="{")

    def format(self, record: logging.LogRecord) -> str:
        return _SECRETS.sub("***", super().format(record))
