"""Where the ledger and the rules take part in deposits."""

from collections.abc import Iterable

from contracts.applications.registry import Cost
from contracts.core.hooks import Hook
from contracts.deposits.models import Deposit, Movement
from contracts.register.models import Contract

expected_charges: Hook[[Contract], Iterable[Cost]] = Hook()
"""The parts of a contract's 予想月額料金."""

arrears: Hook[[Deposit], int] = Hook()
"""The yen that a deposit may now be applied to: what is overdue, or all that is owed once the contract has ended."""

moved: Hook[[Movement], object] = Hook()
"""Called in the transaction that receives, applies or refunds a deposit, or reverses one of those."""
