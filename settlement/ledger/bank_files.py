"""Storing a bank file's remittances so that files may overlap, in either layout, and count each yen once."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from django.db import transaction
from django.db.models import Q

from contracts.files.zengin.incoming import Remittance
from contracts.files.zengin.names import name_key
from contracts.imports.models import LoadedFile
from contracts.register.models import Party
from contracts.terms.messages import Refused, phrase
from settlement.ledger import posting, transfers
from settlement.ledger.matching import Matcher
from settlement.ledger.models import Transfer

DAYS_TO_CANCEL = 10
"""A cancellation dated later than this after a transfer is left to a clerk."""

TWIN = phrase("ledger.twin", "Another file has a transfer from this payer of the same day and amount.")
CANCELLED = phrase("ledger.bank_cancelled", "The bank cancelled it on %(day)s")
CANCELS = phrase("ledger.cancels", "It cancelled the transfer of %(day)s.")
NO_ORIGINAL = phrase("ledger.no_original", "It is not clear which transfer the bank cancelled.")
PUT_BACK = phrase("ledger.put_back", "The bank corrected a withdrawal. This is not a payment.")
IN_USE = phrase("ledger.cancelled_deposit", "It cancels a deposit that has been used. Reverse those entries first.")


def store(remittances: Sequence[Remittance], file: LoadedFile) -> list[Transfer]:
    """Returns the transfers that are new."""
    posting.lock()
    stored = list(Transfer.objects.filter(booking_date__in={each.booking_date for each in remittances}))
    keyed = {(each.paid_date, each.amount, each.party_id) for each in stored if not each.account}
    earlier: dict[tuple[Any, ...], list[Transfer]] = defaultdict(list)
    for transfer in stored:
        earlier[_identity(transfer)].append(transfer)
    unseen = [each for each in remittances if not _claim(earlier[_identity(each)], each, each.reference)]
    unseen = [each for each in unseen if not _claim(earlier[_identity(each)], each, None)]
    matcher, new = Matcher(), []
    for each in unseen:
        transfer = _transfer(each, file)
        found = PUT_BACK if each.is_put_back else matcher.find(transfer)
        if earlier[_identity(each)] or (isinstance(found, Party) and (each.paid_date, each.amount, found.pk) in keyed):
            found = TWIN
        if each.is_cancellation:
            transfer.note = TWIN if found == TWIN else NO_ORIGINAL
            transfer.save()
        elif isinstance(found, Party):
            transfer.party = found
        else:
            transfer.note = found
        new.append(transfer)
    transfers.receive([each for each in new if not each.is_cancellation], by=file.loaded_by)
    for cancellation in Transfer.objects.filter(is_cancellation=True, state=Transfer.State.UNMATCHED).order_by("pk"):
        if cancellation.note != TWIN:
            _cancel(cancellation, file)
    return new


def _identity(each: Remittance | Transfer) -> tuple[Any, ...]:
    return each.account, each.booking_date, each.amount, name_key(each.payer_name), each.is_cancellation


def _claim(unclaimed: list[Transfer], remittance: Remittance, reference: str | None) -> bool:
    """Take the stored transfer with this number in the layout, or with None, one that only the other layout has."""
    for transfer in unclaimed:
        if transfer.references.get(remittance.layout) == reference:
            unclaimed.remove(transfer)
            if reference is None:
                transfer.references[remittance.layout] = remittance.reference
                transfer.save(update_fields=["references"])
            return True
    return False


def _transfer(remittance: Remittance, file: LoadedFile) -> Transfer:
    fields = ("paid_date", "booking_date", "amount", "is_cancellation", "payer_code", "payer_name", "account")
    values = {name: getattr(remittance, name) for name in fields}
    return Transfer(**values, references={remittance.layout: remittance.reference}, loaded_file=file)


def _cancel(cancellation: Transfer, file: LoadedFile) -> None:
    """A cancellation whose original is missing or doubtful waits, and is tried again with each later file."""
    if not (original := _original(cancellation)):
        return
    try:
        with transaction.atomic():
            transfers.undo(original, reason=CANCELLED(day=cancellation.booking_date), by=file.loaded_by)
    except Refused:
        cancellation.note = IN_USE
    else:
        cancellation.state, cancellation.party = Transfer.State.MATCHED, original.party
        cancellation.note = CANCELS(day=original.paid_date)
    cancellation.save()


def _original(cancellation: Transfer) -> Transfer | None:
    standing = Transfer.objects.filter(
        Q(state=Transfer.State.MATCHED) | Q(state=Transfer.State.UNMATCHED),
        is_cancellation=False,
        account=cancellation.account,
        amount=cancellation.amount,
        booking_date__lte=cancellation.booking_date,
    )
    key = name_key(cancellation.payer_name)
    candidates = [each for each in standing.order_by("-pk") if key in ("", name_key(each.payer_name))]
    # A payer may send the same sum every month, so an old transfer is never taken for the one.
    candidates = [each for each in candidates if each.paid_date == cancellation.paid_date] or [
        each for each in candidates if (cancellation.booking_date - each.booking_date).days <= DAYS_TO_CANCEL
    ]
    same_number = [each for each in candidates if each.references.items() & cancellation.references.items()]
    candidates = same_number or candidates
    return candidates[0] if len({(name_key(each.payer_name), each.paid_date) for each in candidates}) == 1 else None
