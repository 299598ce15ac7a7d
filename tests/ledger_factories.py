"""Documents of any amount, and the money that pays them, without readings."""

import pytest

from contracts.core import approvals, changes, clock
from contracts.core.models import User
from contracts.deposits.models import Deposit
from contracts.files.sources import File
from contracts.imports.services import load_file
from contracts.register.models import Operator
from contracts.terms.messages import Message
from settlement.billing import kinds, proofs, sources
from settlement.billing.models import Invoice
from settlement.billing.queries import standing_charges
from settlement.billing.services import bill_now
from settlement.ledger import payouts
from settlement.ledger import proofs as ledger_proofs
from settlement.ledger.books import books_of
from settlement.ledger.interest import InterestSource
from settlement.ledger.models import BankAccount, Transfer
from settlement.rules.working import ITEMS, Due, Line
from tests import factories as make
from tests.billing_helpers import settle
from tests.factories import day

SALE = kinds.Series("test_sale", Message("Sale"))
PURCHASE = kinds.Series("test_purchase", Message("Purchase"), is_purchase=True)


class Stated(sources.Source):
    """A source whose facts are amounts that a test states."""

    name = "stated"
    kinds = (
        kinds.Kind("rates", Message("Rates"), SALE),
        kinds.Kind("extra", Message("Extra"), SALE, earns_interest=False),
        kinds.Kind("bought", Message("Bought"), PURCHASE),
    )

    def __init__(self):
        self.charges = {}

    def work(self, scope, part):
        return sources.Outcome([due for due in self.charges.values() if scope.includes(due.obligation_date)])

    def state(self, obligation, amount, *, kind="rates", contract=None):
        due = due_of(obligation, amount, kind, contract or make.contract())
        self.charges[due.contract_id, kind, obligation] = due
        changes.record([due.subject])

    def bill(self, obligation, amount, **options):
        """State a charge, or a new amount for it, and issue its month. Returns the latest document."""
        self.state(obligation, amount, **options)
        settle(obligation[:7])
        return Invoice.objects.exclude(number=None).order_by("number").last()


@pytest.fixture
def stated(db, monkeypatch):
    source = Stated()
    for name in list(sources.SOURCES):
        monkeypatch.delitem(sources.SOURCES, name)
    for each in (source, InterestSource()):
        monkeypatch.setitem(sources.SOURCES, each.name, each)
    for kind in source.kinds:
        monkeypatch.setitem(kinds.KINDS, kind.code, kind)
        monkeypatch.setitem(kinds.SERIES, kind.series.code, kind.series)
    return source


def due_of(obligation, amount, kind, contract):
    when = day(obligation)
    return Due(
        kind, contract.pk, contract.number, when, when, when, when, (Line(Message("Stated"), "", 1, ITEMS, amount),)
    )


def invoice(obligation, amount, *, kind="wheeling", contract=None):
    """An issued document of a kind that the product has, outside any run."""
    return bill_now([due_of(obligation, amount, kind, contract or make.contract())], by=None)[0]


def on(when):
    return clock.pretend(clock.now().replace(*day(when).timetuple()[:3], hour=12))


def person(role, name=None):
    return User.objects.filter(username=name or role).first() or make.staff(role, username=name)


def approved(request):
    return approvals.approve(approvals.request(request, by=person("clerk")), by=person("approver"))


def load(content, *, again=True):
    (outcome,) = load_file(
        File.from_bytes("money", content.encode() if isinstance(content, str) else content), again=again
    )
    return outcome


def pay(when, amount, code="40013"):
    load(f"入金日,事業者コード,金額\n{when},{code},{amount}\n")
    return Transfer.objects.latest("pk")


def deposit(amount, contract=None, when="2025-04-01"):
    contract = contract or make.contract()
    load(
        f"事業者コード,残高日,勘定科目,金額,契約番号\n{contract.party.code},{when},保証金,{amount},{contract.number}\n"
    )
    return Deposit.objects.latest("pk")


def bank_account(party=None, number="7654321"):
    names = {"bank_name": "見本銀行", "branch_name": "本店", "account_holder": "カ）カクウでんりょく"}
    codes = {"bank_code": "9998", "branch_code": "002", "account_number": number}
    return approved(BankAccount(party=party or make.party(), **names, **codes))


def own_account():
    codes = {"bank_code": "9999", "branch_code": "001", "account_number": "1234567", "bank_client_code": "42"}
    Operator.objects.update_or_create(pk=1, defaults={"account_holder": "カクウソウハイデン(カ", **codes})


def batch(when, refund=()):
    own_account()
    return payouts.propose(pay_date=day(when), due_by_date=day("2099-01-01"), refund=refund, by=person("clerk"))


def pay_out(when, refund=()):
    with on(when):
        return approvals.approve(batch(when, refund), by=person("approver"))


def books(code="40013"):
    return books_of(make.party(code).pk)


def unpaid(code="40013"):
    return [item.outstanding for item in books(code).receivable]


def interest():
    """Each standing interest charge as (contract, first day, last day, amount, obligation date)."""
    charges = standing_charges().filter(kind="late_interest").exclude(amount=0).order_by("subject", "first_date")
    return [(c.subject, str(c.first_date), str(c.last_date), c.amount, str(c.invoice.obligation_date)) for c in charges]


def faults():
    return [str(problem) for problem in [*proofs.problems(), *ledger_proofs.problems()]]
