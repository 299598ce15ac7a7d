import re

import pytest
from django.utils.translation.trans_real import DjangoTranslation


@pytest.fixture
def untranslated(monkeypatch):
    """Collects the English that a Japanese page asked for and did not get, other projects' included."""
    missed = set()
    lookup = DjangoTranslation.gettext

    def watched(self, message):
        text = lookup(self, message)
        if self.language() == "ja" and text is message and message.isascii() and re.search("[a-z]{2}", message):
            missed.add(message)
        return text

    monkeypatch.setattr(DjangoTranslation, "gettext", watched)
    return missed
