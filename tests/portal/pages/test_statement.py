import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from portal.accounts import tokens
from tests import factories as make
from tests import ledger_factories as money

JUNE = {"first_day": "2025-06-01", "last_day": "2025-06-30"}


@pytest.fixture
def june(db, client):
    money.invoice("2025-05-01", 1100)
    document = money.invoice("2025-06-01", 2200)
    money.invoice("2025-06-01", 777_777, contract=make.contract("C-9", of=make.party("40099")))
    money.pay("2025-06-02", 1500)
    money.deposit(9000)
    client.force_login(make.member(access="viewer"))
    return document


def test_a_member_sees_their_own_running_balance(client, june):
    reply = client.get(reverse("statement"), JUNE)
    statement = reply.context["statement"]
    assert (statement.opening, [line.balance for line in statement.lines]) == (1100, [3300, 1800])
    assert reverse("invoice", args=[june.number]) in reply.text
    assert "777,777" not in reply.text
    assert client.get(reverse("statement"), {**JUNE, "format": "csv"}).getvalue().endswith(b",-1500,1800\r\n")
    assert "1,800" in client.get(reverse("home")).text


@pytest.mark.parametrize(
    "query", [{"first_day": "x", "format": "csv"}, {"first_day": "2025-07-01", "last_day": "2025-06-01"}]
)
def test_bad_days_are_pointed_out(client, june, query):
    assert client.get(reverse("statement"), query).context["form"].errors


def test_paid_invoices_cost_no_further_query(client, june):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            client.get(reverse("statement"), {"first_day": ""})
        return len(captured)

    queries()
    before = queries()
    for day in range(2, 9):
        money.invoice(f"2025-05-0{day}", 10)
    money.pay("2025-06-02", 1800 + 70)
    assert queries() <= before


def test_the_api_gives_the_balance_and_the_entries_behind_it(client, june):
    client.logout()
    headers = {"Authorization": f"Bearer {tokens.make(make.party(), name='t', by=None)}"}
    balance = client.get(reverse("api:statement"), headers=headers).json()
    assert (balance["balance"], balance["deposits"], balance["payable"]) == (1800, 9000, [])
    assert [(row["document"], row["paid"], row["outstanding"]) for row in balance["receivable"]] == [
        (june.number, 400, 1800)
    ]
    entries = client.get(reverse("api:statement-entries"), JUNE, headers=headers).json()["results"]
    assert [(row["document"], row["amount"]) for row in entries] == [(june.number, 2200), (None, -1500)]


def test_an_invoices_page_says_what_is_left_to_pay(client, june):
    page = client.get(reverse("invoice", args=[june.number])).text
    assert "1,800円" in page  # 1,500 clears May's 1,100 first, and 400 of June's 2,200.
