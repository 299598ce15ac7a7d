"""The two kinds of charge. Neither is a 料金, so neither earns interest (約款35)."""

from contracts.terms.messages import phrase
from settlement.billing.kinds import Kind, Series

_WORKS = phrase("works", "Construction contribution")
_EARLY_ENDING = phrase("early_ending", "Settlement for ending or reducing within a year")

WORKS = Kind("works", _WORKS, Series("works", _WORKS), earns_interest=False)
EARLY_ENDING = Kind("early_ending", _EARLY_ENDING, Series("early_ending", _EARLY_ENDING), earns_interest=False)
