import pytest
from django.test import Client

from portal import errors
from tests import factories as make


@pytest.mark.django_db
def test_each_refusal_is_a_japanese_page_with_a_way_home(client):
    client.force_login(make.member(access="viewer"))
    replies = [
        client.get("/", headers={"Host": "elsewhere.example"}),
        client.get("/tokens/"),
        Client(enforce_csrf_checks=True).post("/sign-up/"),
        client.get("/nowhere/"),
    ]
    assert [reply.status_code for reply in replies] == [400, 403, 403, 404]
    assert all("ホーム" in reply.text for reply in replies)


def test_the_page_for_a_failure_needs_no_database(rf):
    assert "ホーム" in errors.failed(rf.get("/")).text


@pytest.mark.django_db
def test_the_api_says_in_japanese_that_a_document_is_not_there(client):
    client.force_login(make.member())
    assert "存在しない" in client.get("/api/v1/invoices/2025-0000001/").text


def test_an_unknown_api_route_answers_in_json(client):
    reply = client.get("/api/v1/nowhere/")
    assert (reply.status_code, list(reply.json())) == (404, ["detail"])
