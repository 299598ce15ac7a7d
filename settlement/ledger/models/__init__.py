from settlement.ledger.models.bank import BankAccount, KnownPayer, Payout, PayoutBatch, Transfer
from settlement.ledger.models.default import CreditEvent, DirectCollection, Reminder, Suspension
from settlement.ledger.models.entries import Account, Entry, PartyAccount, Posting
from settlement.ledger.models.requests import Damage, ManualCharge, Penalty, Reversal, WriteOff

__all__ = [
    "Account",
    "BankAccount",
    "CreditEvent",
    "Damage",
    "DirectCollection",
    "Entry",
    "KnownPayer",
    "ManualCharge",
    "PartyAccount",
    "Payout",
    "PayoutBatch",
    "Penalty",
    "Posting",
    "Reminder",
    "Reversal",
    "Suspension",
    "Transfer",
    "WriteOff",
]
