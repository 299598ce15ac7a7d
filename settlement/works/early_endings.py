"""Starts a settlement under 約款54 from an approved application, and keeps it in step with the issued charges."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from itertools import chain

from django.db import transaction

from contracts.applications.kinds import common
from contracts.applications.kinds.short_use import ExceptionForm, ShortUseForm
from contracts.applications.registry import ApplicationKind, Case, Check, Cost, Difference, Family, Problem
from contracts.core import changes, clock, formats
from contracts.core.models import User
from contracts.register.models import Contract, Point
from contracts.register.queries import in_force
from contracts.terms.calendar import DAY
from contracts.terms.messages import Message, Refused, phrase, say
from settlement.billing.models import Invoice
from settlement.billing.services import bill_now
from settlement.rules.working import Due, yen
from settlement.works.forms import EarlyEndingForm
from settlement.works.kinds import EARLY_ENDING
from settlement.works.models import EarlyEnding
from settlement.works.short_use import ShortUse


class ByStaff(ApplicationKind):
    code, article, family, date_field = "early_ending", "約款54", Family.OPERATOR, "change_date"
    label = EARLY_ENDING.label
    description = say("Settle an ending or reduction that is already in the register, or revise its settlement.")
    document_title = phrase("applications.document.early_ending", "Notice of settlement")
    form = EarlyEndingForm

    def use(self, case: Case) -> ShortUse:
        point = Point.objects.get(number=case.values["point_number"])
        return _as_registered(case.contract, point, case.day, case.application.data)

    def problems(self, case: Case) -> Iterator[Problem]:
        own = common.terms_model(case.contract).objects.filter(contract=case.contract, start_date__lt=case.day)
        if not own.filter(point__number=case.values["point_number"]).exists():
            yield common.not_yours(case.day)
        elif not _uses(case):
            yield Problem(
                say("The register shows no power given up within a year on that day (約款54)."), "change_date"
            )

    def comparison(self, case: Case) -> Iterator[Difference]:
        with suppress(Refused):
            amount = formats.exact(yen(self.use(case).lines()))
            yield Difference(say("Settlement on the charges issued so far (yen)"), None, amount)

    def apply(self, case: Case) -> None:
        """`start` follows every approval, this kind's too."""


def _as_registered(contract: Contract, point: Point, day: date, stated: dict[str, str]) -> ShortUse:
    after = common.terms_model(contract).objects.filter(in_force(day), point=point).first()
    return ShortUse(contract, point, day, after, stated)


def _uses(case: Case) -> list[ShortUse]:
    """The points that 約款54 reaches. A switch leaves the site in use, and its kind asks for no exception."""
    if isinstance(case.kind, ByStaff):
        uses = [case.kind.use(case)]
    elif case.kind.answer_form and issubclass(case.kind.answer_form, ExceptionForm):
        answer = case.application.answer
        uses = [ShortUse(old.contract, old.point, day, new, answer) for day, old, new in case.changes if old]
    else:
        return []
    return [use for use in uses if use.given_up or _is_recorded(use)]


def _is_recorded(use: ShortUse) -> bool:
    return EarlyEnding.objects.filter(contract=use.contract, point=use.point, change_date=use.day).exists()


def preview(case: Case) -> Iterator[Cost]:
    if not (uses := _uses(case)):
        return
    try:
        workings = [use.lines() for use in uses]
    except Refused as refusal:
        yield Cost(EARLY_ENDING.label, None, note=refusal.message)
        return
    note = say(
        "On the charges issued so far. Those still to come up to that day are added, unless an exception applies."
    )
    if len(uses) > 1:
        label = say("Settlement within a year, for %(count)s points", count=len(uses))
        yield Cost(label, sum(map(yen, workings)), note=note)
    elif not uses[0].is_plant or uses[0].facts.get("has_works"):
        yield Cost(EARLY_ENDING.label, yen(workings[0]), workings[0], None if uses[0].is_plant else note)
    if not uses[0].facts.get("has_works") and not uses[0].facts.get("exception"):
        note = say("If the operator built equipment for this power, its cost is settled too. The review decides it.")
        yield Cost(say("Settlement of works (約款54)"), None, note=note)


def checks(case: Case) -> Iterator[Check]:
    if _uses(case):
        yield Check(
            "early_ending", say("Power is given up within a year. Any exception or works are entered (約款54).")
        )


def blockers(case: Case) -> Iterator[Message]:
    try:
        for use in _uses(case):
            use.lines()
    except Refused as refusal:
        yield refusal.message


def _with_other_retailers(use: ShortUse) -> Iterator[ShortUse]:
    """約款54(1)イ(ロ)c: at a split site, each retailer's charges take the site's share. Works are settled with one."""
    yield use
    for contract in Contract.objects.filter(pk__in=use.shares().values("contract")).exclude(pk=use.contract.pk):
        yield replace(use, contract=contract, stated={**use.stated, "has_works": ""})


def start(case: Case) -> None:
    for use in chain.from_iterable(map(_with_other_retailers, _uses(case))):
        facts = {name: text for name, text in use.stated.items() if name in ShortUseForm.base_fields}
        ending, _is_new = EarlyEnding.objects.update_or_create(
            contract=use.contract,
            point=use.point,
            change_date=use.day,
            defaults={"application": case.application, "facts": facts, "is_stale": True},
        )
        if use.day <= clock.today():
            _bill(ending.pk, case.by)


def follow(invoices: Sequence[Invoice]) -> None:
    """A charge that is issued or corrected later, such as the last month's, changes the surcharge on it."""
    theirs = EarlyEnding.objects.filter(contract__among={invoice.contract_id for invoice in invoices})
    with_endings = set(theirs.values_list("contract", flat=True))
    for invoice in invoices:
        if (
            invoice.contract_id in with_endings
            and invoice.first_date
            and {"wheeling", "standby"} & invoice.by_kind.keys()
        ):
            endings = EarlyEnding.objects.filter(contract=invoice.contract_id, change_date__gt=invoice.first_date)
            if endings.filter(point__number__in=invoice.charges.values("subject")).update(is_stale=True):
                transaction.on_commit(catch_up, robust=True)


def catch_up() -> None:
    """Bill each settlement whose day has come, or whose charges have changed."""
    for pk in list(
        EarlyEnding.objects.filter(is_stale=True, change_date__lte=clock.today()).values_list("pk", flat=True)
    ):
        _bill(pk, None)


@transaction.atomic
def _bill(pk: int, by: User | None) -> None:
    changes.hold_still()  # Before the row, in the order that issuing takes them.
    ending = EarlyEnding.objects.select_for_update().get(pk=pk)
    day, use = ending.change_date, _as_registered(ending.contract, ending.point, ending.change_date, ending.facts)
    try:
        lines = use.lines()
    except Refused as refusal:
        ending.cause = refusal.message
    else:
        number, today = ending.point.number, clock.today()
        bill_now(
            [Due(EARLY_ENDING.code, ending.contract_id, number, day, use.first_date, day - DAY, today, lines)], by=by
        )
        ending.cause, ending.is_stale = None, False
    ending.save()
