"""Where other apps add to a supply point's facts."""

from collections.abc import Collection, Mapping, Sequence
from datetime import date

from contracts.core.hooks import Hook

suspensions: Hook[[Collection[int]], Mapping[int, Sequence[tuple[date, date]]]] = Hook()
"""Given a chunk's point IDs, each suspended point's half-open ranges of days (約款45). `date.max` is no end yet."""
