from datetime import timedelta
from io import StringIO

import pytest
from django.core.cache import caches
from django.core.management import call_command
from django.test import Client
from django.urls import reverse
from django_otp.oath import totp
from django_otp.plugins.otp_totp.models import TOTPDevice

from contracts.core.models import User
from portal.accounts.models import DemoMark
from tests import factories as make
from tests.accounts_factories import SIGN_UP, mailed_path

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def guarded(settings, time_machine):
    time_machine.move_to("2030-01-01T00:00:00+00:00", tick=False)
    settings.AXES_ENABLED = settings.TAKUSO_SECOND_FACTOR = True
    caches["limits"].clear()


def sign_in(client, user, password=make.PASSWORD, at="/sign-in/", **more):
    return client.post(at, {"username": user.username, "password": password}, **more)


def give_code(client, query=""):
    return client.post(reverse("second-factor") + query, {"code": f"{totp(TOTPDevice.objects.get().bin_key):06}"})


@pytest.mark.parametrize("form", ["/sign-in/", "/admin/login/"])
def test_five_wrong_passwords_lock_that_address_out_for_half_an_hour(client, time_machine, form):
    user = make.staff("clerk")
    assert [sign_in(client, user, "wrong", form).status_code for _ in range(5)] == [200, 200, 200, 200, 429]
    assert sign_in(client, user).status_code == 429
    assert sign_in(Client(), user, REMOTE_ADDR="192.0.2.9").status_code == 302
    time_machine.shift(timedelta(minutes=31))
    assert sign_in(client, user).status_code == 302


def test_a_password_reset_works_once_and_lifts_the_lockout(client, mailoutbox):
    user = make.member()
    for _ in range(5):
        sign_in(client, user, "wrong")
    replies = [client.post(reverse("password_reset"), {"email": to}) for to in ("nobody@example.jp", user.email)]
    assert replies[0].url == replies[1].url
    assert len(mailoutbox) == 1
    link = mailed_path(user.email)
    client.post(client.get(link).url, {"new_password1": "a new long password", "new_password2": "a new long password"})
    assert sign_in(client, user, "a new long password").url == "/"
    assert not Client().get(link).context["validlink"]


def test_staff_enrol_at_their_first_sign_in_and_reach_nothing_before(client, time_machine):
    user = make.staff("clerk")
    sign_in(client, user)
    for path in ("/admin/", "/admin/core/user/", "/password/"):
        assert client.get(path).url == f"/sign-in/code/?next={path}"
    assert "data:image/svg+xml" in client.get("/sign-in/code/").text
    assert client.post("/sign-in/code/", {"code": "abc"}).context["form"].errors
    time_machine.shift(5)
    assert give_code(client, "?next=//elsewhere.example/").url == "/"
    assert client.get("/admin/").status_code == 200


def test_a_later_sign_in_shows_no_key_and_refuses_a_used_code(client, time_machine):
    user = make.staff("clerk")
    sign_in(client, user, follow=True)
    give_code(client)

    sign_in(other := Client(), user)
    assert "key" not in other.get("/sign-in/code/").context
    assert give_code(other).status_code == 200
    time_machine.shift(30)
    assert give_code(other).status_code == 302


def test_recovery_forgets_the_device_and_ends_its_sessions(client):
    user = make.staff("clerk")
    sign_in(client, user, follow=True)
    give_code(client)
    call_command("recover", user.username, stdout=StringIO())
    assert "key" in client.get("/admin/", follow=True).context


def test_the_demo_needs_no_second_factor_except_in_production(client, settings):
    DemoMark.objects.create()
    client.force_login(make.staff("clerk"))
    assert client.get("/admin/").status_code == 200
    settings.PRODUCTION = True
    assert client.get("/admin/").status_code == 302


def test_sign_ups_are_limited_by_the_address_that_our_own_proxy_saw(client, settings):
    settings.TAKUSO_RATE_LIMITS, settings.TAKUSO_PROXIES = {"sign-up": (2, 3600)}, 1
    chains = ["10.0.0.1, 192.0.2.1", "10.0.0.2, 192.0.2.1", "10.0.0.3, 192.0.2.1", "192.0.2.2"]
    replies = [client.post("/sign-up/", SIGN_UP, headers={"X-Forwarded-For": chain}) for chain in chains]
    assert [reply.status_code for reply in replies] == [302, 302, 429, 302]


@pytest.mark.parametrize("form", ["/sign-in/", "/admin/login/"])
def test_sign_in_is_limited_whatever_the_name(client, settings, form):
    settings.TAKUSO_RATE_LIMITS = {"sign-in": (2, 300)}
    assert [sign_in(client, User(username=name), at=form).status_code for name in "abc"] == [200, 200, 429]


def test_an_oversized_request_is_refused_by_its_header(client, settings):
    assert client.post("/sign-up/", SIGN_UP, CONTENT_LENGTH=str(2**20 + 1)).status_code == 413
    client.force_login(make.member())
    too_much = str(settings.TAKUSO_MOST_REQUEST_BYTES + 1)
    assert client.post("/notices/read/", CONTENT_LENGTH=too_much).status_code == 413
    assert client.get("/notices/?page=%00").status_code == 400


def test_pages_are_japanese_until_the_user_chooses_english(client):
    assert 'lang="ja"' in client.get("/sign-in/", headers={"Accept-Language": "en-US"}).text[:60]
    client.post(reverse("set_language"), {"language": "en"})
    assert 'lang="en"' in client.get("/sign-in/").text[:60]


def test_only_the_admin_may_evaluate_scripts(client):
    portal, admin = (client.get(path)["Content-Security-Policy"].split("; ") for path in ("/sign-in/", "/admin/login/"))
    assert {"script-src 'self'", "default-src 'self'", "frame-ancestors 'none'"} <= set(portal)
    assert {*next(part for part in admin if part.startswith("script-src")).split()} == {
        "script-src",
        "'self'",
        "'unsafe-eval'",
    }


def test_a_staff_session_without_its_code_gets_nothing_from_the_api(client):
    sign_in(client, make.staff("clerk"))
    assert client.get("/api/v1/invoices/").status_code == 401
