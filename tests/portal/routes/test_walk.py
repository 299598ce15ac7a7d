"""Every route is tried by everyone. rule.py says how to state who should get in."""

import re

import pytest
from django.contrib import admin
from django.db import connection
from django.test import RequestFactory
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from contracts.core.admin import StaffAdmin
from contracts.core.roles import Role
from tests import factories as make
from tests.portal.routes.walking import (
    OTHER,
    OWNER,
    built,
    is_turned_away,
    page_faults,
    routes,
    signed_in,
    stated_rules,
    undone,
    visitors,
)

pytestmark = pytest.mark.django_db

RULES = stated_rules()
ADMINS = {
    f"admin:{model._meta.app_label}_{model._meta.model_name}": each for model, each in admin.site._registry.items()
}
MODEL_VIEWS = [
    "changelist",
    "add",
    "change",
    "delete",
    "history",
    "simple_history",
    "import",
    "process_import",
    "export",
]
SITE_VIEWS = ["index", "app_list", "search", "autocomplete", "jsi18n", "view_on_site", "login", "logout"]
STANDARD = {
    "admin:",  # Django's two nameless redirects.
    *(f"admin:{view}" for view in [*SITE_VIEWS, "password_change", "password_change_done"]),
    *(f"{prefix}_{view}" for prefix in ADMINS for view in MODEL_VIEWS),
}


def test_every_route_has_a_stated_rule_and_every_rule_a_route():
    assert sorted((name, pattern) for name, pattern in routes() if name not in RULES.keys() | STANDARD) == []
    assert sorted(RULES.keys() - dict(routes()).keys()) == []


@pytest.mark.parametrize("name", RULES)
def test_a_route_lets_in_exactly_those_whom_its_rule_names(name, untranslated):
    rule, is_api = RULES[name], name.startswith("api:")
    people = visitors(with_tokens=is_api)
    path = reverse(name, kwargs=rule.build(make.party(OWNER)) if rule.build else None)
    wrong = []
    for (who, note), client in people.items():
        with undone():
            reply = getattr(client, rule.method)(path, **({"content_type": "application/json"} if is_api else {}))
        if who == "nobody":
            if "viewer" in rule.who and not (is_api or rule.build):
                continue  # Their own password, say.
            is_right = is_turned_away(reply) or "anonymous" in rule.who
        elif who not in rule.who:
            is_right = reply.status_code == 401 if is_api and who == "anonymous" else is_turned_away(reply)
        elif note == "another party" and rule.build and rule.owned:
            is_right = reply.status_code == 404
        else:
            is_right = not is_turned_away(reply) and reply.status_code != 405 and reply.status_code < 500
        if not is_right or page_faults(reply):
            wrong.append((who, note, reply.status_code, page_faults(reply)))
    assert not wrong, str(wrong)
    assert not untranslated, f"no Japanese for {sorted(untranslated)}"


def test_no_list_shows_one_party_anything_of_anothers():
    """Whatever each rule builds for the owner, the other party's pages stay exactly as they were."""
    client = visitors(with_tokens=False)["administrator", "another party"]
    owner = make.party(OWNER)
    lists = [
        reverse(name)
        for name, rule in RULES.items()
        if not rule.build
        and rule.method == "get"
        and "viewer" in rule.who
        and "anonymous" not in rule.who
        and "schema" not in name
    ]
    lists += [reverse("tokens")]

    def seen():
        bodies = {path: client.get(path) for path in lists}
        return {
            path: re.sub(rb'value="\w{64}"', b"", reply.getvalue())
            for path, reply in bodies.items()
            if "sheet" not in reply["Content-Type"]
        }

    before = seen()
    waiting = list(dict.fromkeys(rule.build for rule in RULES.values() if rule.build and rule.owned))
    while waiting:  # Builders that clash with an earlier one wait for the next round.
        with undone():
            clashed = [build for build in waiting if not built(build, owner)]
            assert len(clashed) < len(waiting)
            assert [path for path, body in seen().items() if body != before[path]] == []
        waiting = clashed


def test_no_applicant_or_stranger_gets_into_any_admin_route():
    people = visitors(with_tokens=False)
    outsiders = [people["anonymous", ""], people["administrator", ""]]
    paths = {
        "/" + re.sub(r"<[^>]+>", "1", pattern)
        for name, pattern in routes()
        if name.startswith("admin:") and "(?P" not in pattern and name not in ("admin:login", "admin:logout")
    }
    assert len(paths) > len(ADMINS)
    assert [path for path in paths for client in outsiders if not is_turned_away(client.get(path))] == []


def test_the_admins_standard_routes_go_by_role(untranslated):
    """Every role may look. Only `edit_roles` may write, an auditor never, and staff with no role do neither."""
    people, wrong = visitors(with_tokens=False), []
    for prefix, model_admin in ADMINS.items():
        assert isinstance(model_admin, StaffAdmin)
        assert Role.AUDITOR not in model_admin.edit_roles
        page = people["auditor", ""].get(reverse(f"{prefix}_changelist"), follow=True)
        if page.status_code != 200 or page_faults(page):
            wrong.append((prefix, "auditor", page.status_code, page_faults(page)))
        if not is_turned_away(people["nobody", "staff with no role"].get(reverse(f"{prefix}_changelist"), follow=True)):
            wrong.append((prefix, "no role"))
        for role in set(Role) - set(model_admin.edit_roles):
            if not is_turned_away(people[role, ""].post(reverse(f"{prefix}_add"), follow=True)):
                wrong.append((prefix, role, "adds"))
    assert not wrong, str(wrong)
    assert not untranslated, f"no Japanese for {sorted(untranslated)}"


@pytest.mark.parametrize("role", Role.values)
def test_a_role_changes_and_deletes_only_what_its_admin_names(role):
    request = RequestFactory().get("/")
    request.user = make.staff(role)
    others = [each for each in ADMINS.values() if role not in each.edit_roles]
    assert [each for each in others if each.has_change_permission(request) or each.has_delete_permission(request)] == []


def test_an_auditor_has_no_bulk_action_but_to_export():
    request = RequestFactory().get("/")
    request.user = make.staff("auditor")
    actions = [(prefix, name) for prefix, each in ADMINS.items() for name in each.get_actions(request)]
    assert [action for action in actions if not action[1].startswith("export")] == []


MAY_WRITE = {"logout", "set_language", "notice", "notices-read", "balancing-month", "balancing-download"}
"""What a viewer or an auditor may do that stores something. The last two keep the statement that they work out."""


@pytest.mark.parametrize("name", [name for name in RULES if name not in MAY_WRITE])
def test_a_bare_post_by_a_viewer_an_auditor_or_another_party_stores_nothing(name):
    rule, owner = RULES[name], make.party(OWNER)
    path = reverse(name, kwargs=rule.build(owner) if rule.build else None)
    users = [make.staff("auditor", username="walking-auditor")]
    if not name.startswith("admin:"):
        users.append(make.member(owner, "viewer", "walking@example.jp"))
        if rule.build and rule.owned:
            users.append(make.member(make.party(OTHER), "administrator", "other@example.jp"))
    for user in users:
        client = signed_in(user)
        with CaptureQueriesContext(connection) as queries:
            assert client.post(path).status_code < 500
        writes = [query["sql"][:80] for query in queries if query["sql"].startswith(("INSERT", "UPDATE", "DELETE"))]
        assert not writes, user.username
