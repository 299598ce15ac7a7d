"""Where the rules of the charges take part in deposits."""

from collections.abc import Iterable

from contracts.applications.registry import Cost
from contracts.core.hooks import Hook
from contracts.register.models import Contract

expected_charges: Hook[[Contract], Iterable[Cost]] = Hook()
"""The parts of a contract's 予想月額料金."""
