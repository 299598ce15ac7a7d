from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse
from rest_framework.response import Response
from rest_framework.test import APIRequestFactory
from rest_framework.views import APIView

from contracts.register.models import Party
from contracts.register.scope import visible
from portal.accounts import tokens
from portal.accounts.models import Token
from tests import factories as make

pytestmark = pytest.mark.django_db


class Parties(APIView):
    """A view with nothing but the defaults."""

    def get(self, request):
        return Response([party.code for party in visible(request.user, Party.objects.all())])

    post = get


def call(secret, method="get"):
    headers = {"Authorization": f"Bearer {secret}"} if secret is not None else {}
    return Parties.as_view()(getattr(APIRequestFactory(), method)("/", headers=headers))


def test_the_command_prints_a_read_only_token_alone_and_stores_only_its_hash():
    make.party("1"), make.party("2")
    call_command("token", "１", stdout=(output := StringIO()))
    (secret,) = output.getvalue().splitlines()
    assert call(secret).data == ["1"]
    assert call(secret, "post").status_code == 403
    assert secret[13:] not in str(list(Token.objects.values()))
    assert not Token.objects.get().user.has_usable_password()


def test_the_command_names_an_unknown_code():
    with pytest.raises(CommandError, match="99999"):
        call_command("token", "99999")


@pytest.mark.parametrize("secret", [None, "", "takuso_wrong", "é à"])
def test_missing_or_wrong_credentials_are_a_401(secret):
    reply = call(secret)
    assert (reply.status_code, reply["WWW-Authenticate"]) == (401, "Bearer")


def test_an_administrator_sees_a_write_token_once_and_revokes_it(client):
    client.force_login(make.member(access="administrator"))
    secret = client.post(reverse("tokens"), {"name": "基幹システム", "scope": "write"}).context["secret"]
    assert call(secret, "post").status_code == 200
    assert secret not in client.get(reverse("tokens")).text
    assert "api-" not in client.get(reverse("members")).text

    client.post(reverse("token-revoke", args=[Token.objects.get().pk]))
    assert call(secret).status_code == 401


def test_a_token_stops_when_staff_shut_its_maker_out():
    maker = make.member(access="administrator")
    secret = tokens.make(make.party(), name="batch", by=maker)
    assert call(secret).status_code == 200
    maker.is_active = False
    maker.save()
    assert call(secret).status_code == 401


def test_each_token_has_its_own_rate_limit(settings, time_machine):
    time_machine.move_to("2030-01-01T00:00:15+00:00", tick=False)
    settings.TAKUSO_RATE_LIMITS = {"api": (2, 60)}
    busy, quiet = (tokens.make(make.party(), name=name, by=None) for name in "ab")
    assert [call(secret).status_code for secret in (busy, busy, busy, quiet)] == [200, 200, 429, 200]
    assert call(busy)["Retry-After"] == "45"
    time_machine.shift(45)
    assert call(busy).status_code == 200


def test_json_past_the_limit_is_refused_unread(client, settings):
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE = 100
    headers = {"Authorization": f"Bearer {tokens.make(make.party(), name='batch', scope='write', by=None)}"}
    replies = [
        client.post("/api/v1/applications/", {"kind": "x" * size}, content_type="application/json", headers=headers)
        for size in (10, 200)
    ]
    assert [(reply.status_code, "kind" in reply.json()) for reply in replies] == [(400, True), (400, False)]
