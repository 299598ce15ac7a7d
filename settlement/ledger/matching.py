"""Whose a transfer is. Only a code or a whole name that points to one party is trusted; the rest waits."""

from collections import defaultdict
from difflib import get_close_matches

from contracts.files.zengin.names import name_key, split_number
from contracts.register.models import JointHolder, Party
from contracts.terms.calendar import add_months
from contracts.terms.messages import Message, phrase
from settlement.ledger.models import Account, KnownPayer, Transfer
from settlement.ledger.queries import balances

UNKNOWN = phrase("ledger.payer_unknown", "No party has this code or name.")
SEVERAL = phrase("ledger.payer_several", "The name fits more than one party.")
CONFLICT = phrase("ledger.payer_conflict", "The code is one party's, and the name is another's.")
JOINT = phrase("ledger.payer_joint", "The payer is a joint holder, and may be paying the representative's invoice.")


def key_of(payer_name: str) -> str:
    """Without a number typed before the name, which may differ each month."""
    return name_key(split_number(payer_name)[1])


class Matcher:
    def __init__(self) -> None:
        self.by_code: dict[str, set[Party]] = defaultdict(set)
        self.by_name: dict[str, set[Party]] = defaultdict(set)
        for party in Party.objects.all():
            self.by_code[party.code.lstrip("0")].add(party)
            self.by_name[name_key(party.kana_name)].add(party)
        for known in KnownPayer.objects.select_related("party"):
            self.by_name[known.key].add(known.party)
        self.by_code.pop("", None)
        self.by_name.pop("", None)
        self.joint_holders = set(JointHolder.objects.values_list("party", flat=True))

    def find(self, transfer: Transfer) -> Party | Message:
        """The party, or the doubt."""
        coded, named = self._coded(transfer), self.by_name.get(key_of(transfer.payer_name), set())
        found = coded & named if coded and named else coded | named
        if len(found) == 1:
            (party,) = found
            return JOINT if party.pk in self.joint_holders else party
        return SEVERAL if found else CONFLICT if coded else UNKNOWN

    def alike(self, transfer: Transfer) -> list[Party]:
        """Parties whose code fits, or whose name is close or was cut short."""
        key = key_of(transfer.payer_name)
        close = get_close_matches(key, self.by_name, n=3, cutoff=0.7)
        close += [name for name in self.by_name if len(key) > 3 and (name.startswith(key) or key.startswith(name))]
        return list(dict.fromkeys([*self._coded(transfer), *(party for name in close for party in self.by_name[name])]))

    def _coded(self, transfer: Transfer) -> set[Party]:
        codes = (transfer.payer_code, split_number(transfer.payer_name)[0])
        return {party for code in codes for party in self.by_code.get(code.lstrip("0"), ())}


def suggestions(transfer: Transfer) -> list[tuple[Party, int]]:
    """For the clerk: parties with a like name, or with a balance or a recent invoice of just this amount."""
    owed, parties = balances(Account.RECEIVABLE), Matcher().alike(transfer)
    parties += Party.objects.filter(contracts__joint_holders__party__in=parties)
    parties += Party.objects.filter(pk__in=[pk for pk, amount in owed.items() if amount == transfer.amount])
    since = add_months(transfer.paid_date, -3)
    parties += Party.objects.filter(entries__invoice__total=transfer.amount, entries__posting_date__gte=since)
    return [(party, max(owed.get(party.pk, 0), 0)) for party in dict.fromkeys(parties)]
