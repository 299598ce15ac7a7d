"""Every party pays through the bank's files. One retailer pays late, then stops, and loses its deposit."""

from collections import Counter
from datetime import date

from contracts.core import approvals, clock
from contracts.core.roles import Role
from contracts.deposits.models import Deposit
from contracts.files.sources import File
from contracts.files.zengin import sample
from contracts.imports.services import load_file
from contracts.register.models import Contract, Party
from contracts.terms.calendar import DAY, add_months, bank_day_from
from portal.demo.stage import Demo
from settlement.ledger import deposits, payouts, reminders, transfers
from settlement.ledger.books import Item, read_books
from settlement.ledger.models import BankAccount, PayoutBatch, Transfer
from settlement.ledger.queries import parties_with_balances

ORDER = 90

_LATE_PAYER = "44043"
_DEPOSIT = 400_000
_DAYS_LATE = {2: 18, 5: 40}
"""By the month of the obligation, counted from the first that is settled."""
_SHORT_MONTH, _BANK_FEE = 3, 440
_STOPS_MONTH = 8


def prepare(demo: Demo) -> None:
    party = demo.party(_LATE_PAYER, "架空ゆっくり電力合同会社", "カクウユツクリデンリヨク(ド")
    number = f"C-{party.code}"
    contract = Contract.objects.create(number=number, party=party, kind="supply", start_date=demo.start_date)
    point = demo.supply(4001, contract, "架空印刷 本社工場", "high_standard", "measured")
    demo.meter(point, "office", 170)
    demo.record_power_factor(point, 170)
    rows = f"事業者コード,残高日,勘定科目,金額,契約番号\n{party.code},{clock.today()},保証金,{_DEPOSIT},{number}\n"
    load_file(File.from_bytes("架空の期首残高.csv", rows.encode()), by=demo.staff[Role.CLERK])


def after_month(demo: Demo, month: date) -> None:
    """The month's bank file: each party pays on its due dates, as far as they have come."""
    parties, sums = Party.objects.in_bulk(), Counter[tuple[date, int]]()
    for books in read_books(parties_with_balances()):
        day = date.max
        for item in reversed(books.receivable):
            own_day, amount = _payment(demo, item, parties[books.party_id])
            day = min(day, own_day)  # Money goes to the oldest debt, so that is paid no later than a newer one.
            if day <= clock.today():
                sums[max(day, month), books.party_id] += amount
    lines = [
        sample.Line(day, amount, parties[pk].kana_name, parties[pk].code if parties[pk].code.isdigit() else "")
        for (day, pk), amount in sorted(sums.items())
    ]
    if lines:
        _load(demo, f"架空銀行_振込入金通知_{month:%Y%m}.txt", lines)
    if month != demo.months[-1]:
        _pay_out(demo, bank_day_from(clock.today(), -DAY))
    if month >= demo.months[_STOPS_MONTH]:
        reminders.send()


def finish(demo: Demo) -> None:
    clerk, party = demo.staff[Role.CLERK], Party.objects.get(code=_LATE_PAYER)
    deposits.apply(Deposit.objects.filter(contract__party=party).earliest("pk"), by=clerk)
    day = bank_day_from(demo.today - DAY, -DAY)
    # One that a clerk has matched, and one that waits for a visitor.
    lines = [
        sample.Line(day, 50_000, "カクウ ホールデイングス(カ"),
        sample.Line(day, 300_000, "ド)カクウユツクリデンキ"),
    ]
    _load(demo, f"架空銀行_振込入金通知_{day:%Y%m%d}.txt", lines)
    transfers.match(Transfer.objects.get(paid_date=day, amount=50_000, party=None), party=party, by=clerk)
    _propose(demo, bank_day_from(demo.today + 5 * DAY), add_months(demo.today, 2))


def _payment(demo: Demo, item: Item, party: Party) -> tuple[date, int]:
    day, amount = bank_day_from(item.debt.due_date, -DAY), item.outstanding
    if party.code != _LATE_PAYER:
        return day, amount
    index = sum(month <= item.debt.obligation_date for month in demo.months) - 1
    if index >= _STOPS_MONTH:
        return date.max, 0
    is_short = index == _SHORT_MONTH and amount > _BANK_FEE
    return bank_day_from(day + _DAYS_LATE.get(index, 0) * DAY), amount - _BANK_FEE * is_short


def _load(demo: Demo, name: str, lines: list[sample.Line]) -> None:
    content = sample.notice(lines, first_reference=Transfer.objects.count() + 1)
    load_file(File.from_bytes(name, content), by=demo.staff[Role.CLERK])


def _pay_out(demo: Demo, day: date) -> None:
    """On the month's last bank day, all that has been bought."""
    with clock.pretend(demo.at(day, 11)):
        if batch := _propose(demo, day, add_months(day, 2)):
            payouts.download(approvals.approve(batch, by=demo.staff[Role.APPROVER]), by=demo.staff[Role.CLERK])


def _propose(demo: Demo, pay_date: date, due_by_date: date) -> PayoutBatch | None:
    clerk, owed = demo.staff[Role.CLERK], [each for each in payouts.owed(due_by_date=due_by_date) if not each.is_refund]
    for party in (each.party for each in owed if not each.account):
        account = BankAccount(
            party=party, bank_code="9998", bank_name="見本銀行", branch_code="002", branch_name="見本町支店"
        )
        account.account_number, account.account_holder = f"{7_000_000 + party.pk}", party.kana_name or party.code
        approvals.approve(approvals.request(account, by=clerk), by=demo.staff[Role.APPROVER])
    return payouts.propose(pay_date=pay_date, due_by_date=due_by_date, by=clerk) if owed else None
