"""Steps that lead to an account, for tests and journeys."""

import re

from django.core import mail

SIGN_UP = {
    "name": "架空みらい電力株式会社",
    "address": "東京都架空区一丁目1-1",
    "code": "41234",
    "contact_name": "電力事業部",
    "telephone": "03-0000-0000",
    "email": "contact@mirai.example",
}


def mailed_path(to):
    """The path of the link in the latest e-mail to that address."""
    message = next(message for message in reversed(mail.outbox) if to in message.to)
    return re.search(r"https?://[^/\s]+(/\S*)", message.body)[1]
