import pytest
from django.core.exceptions import PermissionDenied
from django.test import Client
from django.urls import reverse

from contracts.core.models import AuditEntry, User
from contracts.register.models import Party
from portal.accounts import sign_ups
from portal.accounts.models import Invitation, SignUp
from tests import factories as make
from tests.accounts_factories import SIGN_UP, mailed_path

pytestmark = pytest.mark.django_db
NEW = {"name": "担当", "new_password1": make.PASSWORD, "new_password2": make.PASSWORD}


@pytest.fixture
def reviewer():
    client = Client()
    client.force_login(make.staff("reviewer"))
    return client


def decide(client, act, **data):
    return client.post(reverse(f"admin:accounts_signup_{act}", args=[SignUp.objects.get().pk]), data)


def test_a_company_gets_from_sign_up_to_its_home_page(client, reviewer, django_capture_on_commit_callbacks):
    client.post("/sign-up/", {**SIGN_UP, "code": "４１２３４", "telephone": "０３－００００ー００００"})
    assert SignUp.objects.values_list("code", "telephone").get() == ("41234", "03-0000-0000")
    assert not Party.objects.exists()
    assert SIGN_UP["name"] in reviewer.get("/admin/").text

    with django_capture_on_commit_callbacks(execute=True):
        decide(reviewer, "verify", code="41234")
    link = mailed_path(SIGN_UP["email"])
    home = client.post(link, NEW, follow=True)

    assert home.request["PATH_INFO"] == "/"
    assert SIGN_UP["name"] in home.text
    member = User.objects.get(username=SIGN_UP["email"]).member
    assert (member.party.code, member.party.address, member.access) == ("41234", SIGN_UP["address"], "administrator")
    assert AuditEntry.objects.get(action="accounts.verified").user.username == "reviewer"
    assert Client().post(link, NEW).status_code == 404


def test_a_wrong_field_is_named_and_what_was_typed_is_kept(client):
    page = client.post("/sign-up/", {**SIGN_UP, "registration_number": "T1234567890123", "telephone": "電話"})
    assert set(page.context["form"].errors) == {"registration_number", "telephone"}
    assert SIGN_UP["address"] in page.text
    assert not SignUp.objects.exists()


def test_claiming_another_companys_code_opens_nothing_unless_staff_confirm_it(reviewer):
    existing = make.party("41234")
    SignUp.objects.create(**SIGN_UP)
    assert existing.name in decide(reviewer, "verify", code="41234").text
    assert (SignUp.objects.get().state, Invitation.objects.count()) == ("pending", 0)

    decide(reviewer, "verify", code="41234", joins_existing="on")
    assert Invitation.objects.get().party == Party.objects.get() == existing


def test_a_declined_company_is_told_why_and_cannot_then_be_verified(
    reviewer, mailoutbox, django_capture_on_commit_callbacks
):
    SignUp.objects.create(**SIGN_UP)
    with django_capture_on_commit_callbacks(execute=True):
        decide(reviewer, "decline", reason="登記を確認できません <b>")
    assert "登記を確認できません <b>" in mailoutbox[0].body
    decide(reviewer, "verify", code="41234")
    assert not Party.objects.exists()


def test_a_clerk_cannot_verify_a_company():
    with pytest.raises(PermissionDenied):
        sign_ups.verify(SignUp.objects.create(**SIGN_UP), code="41234", by=make.staff("clerk"))
