from io import StringIO

import pytest
from django.contrib import admin
from django.core.management import CommandError, call_command
from django.urls import reverse

from contracts.core.models import AuditEntry, User
from contracts.register.models import Operator
from portal.accounts import staff
from portal.accounts.admin import sidebar
from tests import factories as make

pytestmark = pytest.mark.django_db


def page_of(user):
    return reverse("admin:core_user_change", args=[user.pk])


def test_a_superuser_adds_staff_and_changes_their_roles(admin_client):
    data = {"username": "billing", "held_roles": ["clerk", "auditor"], "is_active": "on"}
    assert admin_client.post(reverse("admin:core_user_add"), {**data, "new_password": "short"}).status_code == 200
    admin_client.post(reverse("admin:core_user_add"), {**data, "new_password": make.PASSWORD})
    user = User.objects.get(username="billing", is_staff=True)
    assert user.roles == {"clerk", "auditor"}

    admin_client.post(page_of(user), {**data, "held_roles": ["approver"]})
    user = User.objects.get(pk=user.pk)
    assert (user.roles, user.check_password(make.PASSWORD)) == ({"approver"}, True)
    assert str(AuditEntry.objects.latest("pk").message).endswith("承認者")


def test_the_audit_log_shows_no_codes(admin_client):
    staff.save(make.staff("clerk"), roles=["clerk", "auditor"], by=None)
    text = admin_client.get(reverse("admin:core_auditentry_change", args=[AuditEntry.objects.latest("pk").pk])).text
    assert "監査担当、料金担当" in text
    assert "accounts.user_saved" not in text and "core.user" not in text


def test_no_role_can_grant_itself_another_or_see_a_password_hash(client):
    user = make.staff("reviewer", "approver", "clerk", "analyst", "auditor")
    client.force_login(user)
    assert client.post(page_of(user), {"username": user.username, "is_superuser": "on"}).status_code == 403
    assert user.password not in client.get(page_of(user)).text


def test_an_applicant_can_be_shut_out_but_not_given_a_role_or_a_password(admin_client):
    user = make.member()
    admin_client.post(
        page_of(user), {"held_roles": ["approver"], "is_superuser": "on", "new_password": "x" * 9 + "yzw"}
    )
    user = User.objects.get(pk=user.pk)
    assert (user.is_active, user.is_staff, user.roles) == (False, False, frozenset())
    assert user.check_password(make.PASSWORD)


def test_a_superuser_cannot_shut_themselves_out(admin_client, admin_user):
    admin_client.post(page_of(admin_user), {"username": admin_user.username})
    assert User.objects.filter(is_superuser=True, is_active=True).exists()


@pytest.mark.django_db(transaction=True)
def test_setup_asks_again_after_a_bad_answer_and_runs_once(monkeypatch):
    answers = [
        "架空送配電",
        "東京都架空区",
        "T123",
        "",
        "kansai",
        "root",
        "root@example.jp",
        "short",
        make.PASSWORD,
        make.PASSWORD,
    ]
    monkeypatch.setattr("sys.stdin", StringIO("\n".join(answers) + "\n"))
    call_command("setup", stdout=StringIO(), stderr=(complaints := StringIO()))
    assert len(complaints.getvalue().splitlines()) == 2
    assert Operator.objects.values_list("name", "area").get() == ("架空送配電", "kansai")
    assert User.objects.get(username="root", is_superuser=True, is_staff=True).check_password(make.PASSWORD)
    with pytest.raises(CommandError):
        call_command("setup", "--no-input")


@pytest.mark.django_db(transaction=True)
def test_setup_in_a_script_stores_nothing_without_a_good_password(monkeypatch):
    monkeypatch.setenv("TAKUSO_ADMIN_PASSWORD", "123")
    with pytest.raises(CommandError, match="TAKUSO_ADMIN_PASSWORD"):
        call_command("setup", "--no-input", "--name=架空送配電", "--username=root")
    assert not Operator.objects.exists()


@pytest.mark.parametrize("kept", [0, len(sidebar.GROUPS)])
def test_the_sidebar_links_every_list_once_whether_or_not_it_names_it(rf, monkeypatch, kept):
    monkeypatch.setattr(sidebar, "GROUPS", sidebar.GROUPS[:kept])
    request = rf.get("/admin/")
    request.user = make.staff("auditor")
    links = [item["link"] for group in sidebar.navigation(request) for item in group["items"]]
    lists = [model["admin_url"] for app in admin.site.get_app_list(request) for model in app["models"]]
    assert sorted(link for link in links if link.startswith("/admin/")) == sorted(["/admin/", *lists])
