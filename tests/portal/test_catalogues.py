import re
from collections import defaultdict

from portal import catalogues


def messages():
    return [message for catalogue in catalogues.read().values() for message in catalogue if message.id]


def test_every_string_in_the_source_has_japanese():
    known = {(message.context, message.id) for message in messages() if any(message.string)}
    assert [(str(path), key) for key, path in catalogues.strings_in_source().items() if key not in known] == []


def test_a_string_has_one_translation_and_it_keeps_the_placeholders():
    found = defaultdict(set)
    for message in messages():
        english, japanese = (message.id[1], message.string[0]) if message.pluralizable else (message.id, message.string)
        assert set(re.findall(r"%\(\w+\)", japanese)) == set(re.findall(r"%\(\w+\)", english))
        found[message.context, english].add(japanese)
    assert {key: texts for key, texts in found.items() if len(texts) > 1} == {}
