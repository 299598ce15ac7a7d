import pytest
from django.urls import reverse

from contracts.core import clock
from contracts.terms.calendar import bank_day_from
from settlement.ledger import panels
from settlement.ledger.models import CreditEvent, Entry, PayoutBatch, Penalty, Reversal, Suspension, WriteOff
from tests import factories as make
from tests import ledger_factories as money


@pytest.fixture
def post(client, db, settings):
    client.cookies[settings.LANGUAGE_COOKIE_NAME] = "en"

    def post(role, name, *args, **data):
        client.force_login(money.person(role))
        return client.post(reverse(f"admin:ledger_{name}", args=args), data, follow=True)

    return post


def approve(post, item):
    return post("approver", f"{item._meta.model_name}_changelist", action="approve", _selected_action=item.pk)


def get(client, name, *args, **query):
    client.force_login(money.person("auditor"))
    return client.get(reverse(f"admin:ledger_{name}", args=args), query)


def test_a_request_is_checked_in_its_form_and_takes_effect_on_approval(post, client):
    entry = money.invoice("2025-05-01", 1000).entry
    assert "Only 1,000 yen" in post("clerk", "writeoff_add", entry=entry.pk, amount=1001, reason="gone").text
    assert not WriteOff.objects.exists()
    post("clerk", "writeoff_add", entry=entry.pk, amount=400, reason="gone")
    assert "40013" in get(client, "writeoff_change", WriteOff.objects.get().pk).text
    approve(post, WriteOff.objects.get())
    assert money.unpaid() == [600]
    post("clerk", "reversal_add", entry=Entry.objects.latest("pk").pk, reason="found")
    assert "400 yen" in get(client, "reversal_change", Reversal.objects.get().pk).text
    approve(post, Reversal.objects.get())
    assert money.unpaid() == [1000]


def test_a_penalty_shows_the_approver_what_it_will_bill(post, client):
    days = {"first_date": "2025-04-01", "last_date": "2025-04-30", "proper_amount": 5000, "billed_amount": 1000}
    point = make.supply_point()
    post(
        "clerk",
        "penalty_add",
        contract=make.contract().pk,
        point=point.number,
        ground="lighting",
        reason="seen",
        **days,
    )
    assert "12,000" in get(client, "penalty_change", Penalty.objects.get().pk).text
    approve(post, Penalty.objects.get())
    assert money.unpaid() == [12_000]


def test_a_refund_goes_from_the_form_to_the_banks_file(post):
    money.bank_account()
    money.own_account()
    money.pay("2025-06-02", 800)
    today = bank_day_from(clock.today())
    assert "Nothing is due" in post("clerk", "payoutbatch_add", pay_date=today, due_by_date=today).text
    assert "800 yen" in post("clerk", "payoutbatch_add", pay_date=today, due_by_date=today, refund=make.party().pk).text
    approve(post, batch := PayoutBatch.objects.get())
    assert post("clerk", "payoutbatch_file", batch.pk).content.splitlines()[1][80:90] == b"0000000800"
    assert "has been downloaded" in post("clerk", "payoutbatch_file", batch.pk).text


def test_the_home_page_lists_a_party_only_once_it_is_late(post):
    money.invoice("2025-05-01", 1000)
    for when, amounts in [("2025-06-02", []), ("2025-06-03", [1000])]:
        with money.on(when):
            assert [item.amount for item in panels.arrears(money.person("clerk")).items] == amounts


def test_a_clerk_applies_a_deposit(post):
    money.invoice("2025-05-01", 1000)
    post("clerk", "entry_deposit", money.deposit(700).pk)
    assert money.unpaid() == [300]


def test_an_approver_records_and_lifts_an_event(post):
    reply = post(
        "approver", "creditevent_add", party=make.party().pk, ground="execution", event_date="2025-06-01", reason="x"
    )
    assert reply.redirect_chain
    post("approver", "creditevent_lift", CreditEvent.objects.get().pk)
    assert CreditEvent.objects.get().lifted_date


def test_a_warning_becomes_a_suspension_and_then_ends(post):
    post(
        "clerk",
        "suspension_add",
        point=make.supply_point().number,
        ground="45(3)",
        reason="x",
        warned_date="2025-05-01",
    )
    pk = Suspension.objects.get().pk
    assert "cannot come before" in post("approver", "suspension_suspend", pk, day="2025-04-30").text
    assert "Resume supply" in post("approver", "suspension_suspend", pk, day="2025-05-10").text
    post("clerk", "suspension_resolve", pk, day="2025-05-12")
    assert [str(d) for d in Suspension.objects.values_list("suspended_date", "resolved_date").get()] == [
        "2025-05-10",
        "2025-05-12",
    ]


def test_the_journal_and_the_ageing_report_export(post, client):
    entry = money.invoice("2025-05-01", 1100).entry
    money.pay("2025-06-02", 100)

    def rows(name, **query):
        return [
            line.split(",") for line in get(client, name, format="csv", **query).getvalue().decode().splitlines()[1:]
        ]

    assert [(row[2], *row[4:6]) for row in rows("entry_accounts", first_day="2025-05-01", last_day="2025-05-31")] == [
        ("receivable", "1100", "0"),
        ("tax_received", "0", "100"),
        ("sales", "0", "1000"),
    ]
    assert rows("partyaccount_export", day="2025-06-03")[0][2:] == ["0", "1000", *"00000", "1000", "0"]
    assert "1,100 yen" in get(client, "entry_change", entry.pk).text
    assert "1,000 yen" in get(client, "partyaccount_change", make.party().pk).text
    assert "Enter a valid date" in get(client, "partyaccount_changelist", day="soon").text
