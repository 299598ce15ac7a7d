"""The routes, their rules and the people who try them."""

import importlib
import re
from collections import Counter
from contextlib import contextmanager
from pathlib import Path

from django.db import transaction
from django.test import Client
from django.urls import URLResolver, get_resolver

from contracts.core.roles import Role
from portal.accounts import tokens
from tests import factories as make
from tests.portal.routes.rule import MEMBERS

OWNER, OTHER = "40013", "49999"


def routes(patterns=None, namespace="", prefix=""):
    """Each route as (name, pattern). One with no name has only its namespace."""
    for entry in get_resolver().url_patterns if patterns is None else patterns:
        if isinstance(entry, URLResolver):
            inner = f"{namespace}{entry.namespace}:" if entry.namespace else namespace
            yield from routes(entry.url_patterns, inner, prefix + str(entry.pattern))
        else:
            yield namespace + (entry.name or ""), prefix + str(entry.pattern)


def stated_rules():
    files = sorted(Path(__file__).parent.glob("rules_*.py"))
    areas = [importlib.import_module(f"tests.portal.routes.{file.stem}").RULES for file in files]
    twice = [name for name, count in Counter(name for area in areas for name in area).items() if count > 1]
    assert not twice, f"stated twice: {twice}"
    return {name: rule for area in areas for name, rule in area.items()}


def signed_in(user):
    client = Client()
    client.force_login(user)
    return client


def visitors(*, with_tokens):
    """Each visitor's client, by (the name that rules know them by, a description)."""
    owner, other = make.party(OWNER), make.party(OTHER)
    found = {("anonymous", ""): Client()}
    for role in Role.values:
        found[role, ""] = signed_in(make.staff(role, username=f"walking-{role}"))
    found["nobody", "staff with no role"] = signed_in(make.staff(username="walking-no-role"))
    for access in sorted(MEMBERS):
        found[access, ""] = signed_in(make.member(owner, access, f"walking-{access}@example.jp"))
    found["administrator", "another party"] = signed_in(make.member(other, "administrator", "other@example.jp"))
    for party, scope, name, note in [
        (owner, "read", "viewer", "token"),
        (owner, "write", "editor", "token"),
        (other, "write", "editor", "another party"),
    ]:
        if with_tokens:
            secret = tokens.make(party, name="walk", scope=scope, by=None)
            found[name, note] = Client(headers={"Authorization": f"Bearer {secret}"})
    return found


@contextmanager
def undone():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def is_turned_away(reply):
    return reply.status_code in (401, 403, 404) or bool(
        re.match(r"/(sign-in|admin/login)/\?next=", reply.get("Location", ""))
    )


def page_faults(reply):
    """What the content security policy would block in a page."""
    if reply.streaming or "html" not in reply.get("Content-Type", ""):
        return []
    blocked = [
        r"<(?:script|link|img|iframe|source|form)\b[^>]*\s(?:src|href|action)=[\"']?(?:https?:)?//[^>]*>",
        r"<script(?![^>]*\s(?:src=|type=\"application/json\"))[^>]*>",
        r"<[a-z][^>]*\son(?:click|change|submit|load|input)=[^>]*>",
    ]
    return re.findall("|".join(blocked), reply.text)


def built(build, party):
    """What the builder returns, or None if it clashes with what another has stored."""
    try:
        with transaction.atomic():
            return build(party)
    except Exception:
        return None
