"""What the two home pages show. Any app adds a panel from its `registrations.py`."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from contracts.core.hooks import Hook
from contracts.core.models import User

MOST_ITEMS = 5
"""A panel shows this many items and links to the rest, so fetch no more."""


@dataclass(frozen=True)
class Item:
    """One row. Texts are anything that `str` words: a `Message`, a lazy string or a model."""

    text: object
    path: str = ""
    detail: object = ""
    due_date: date | None = None
    """Marked as late once it has passed."""
    amount: int | None = None
    """Whole yen."""
    is_urgent: bool = False


@dataclass(frozen=True)
class Panel:
    title: object
    items: Sequence[Item]
    count: int | None = None
    """How many there are in all, if more than `items`."""
    path: str = ""
    """The full list."""
    empty: object = ""
    """Said when there is no item. Without it, an empty panel is left out."""
    order: int = 50
    """Lowest first: 10 needs action, 20 deadlines, 30 money, 50 the rest."""

    @property
    def total(self) -> int:
        return len(self.items) if self.count is None else self.count

    @property
    def shown(self) -> Sequence[Item]:
        return self.items[:MOST_ITEMS]


applicant_panels: Hook[[User], Panel | None] = Hook()
"""For a member's home page. Read through `scope.visible(user, ...)`."""

staff_panels: Hook[[User], Panel | None] = Hook()
"""For the staff's page of today's work."""


def gather(hook: Hook[[User], Panel | None], user: Any) -> list[Panel]:
    panels = [panel for panel in hook(user) if panel and (panel.items or panel.empty)]
    return sorted(panels, key=lambda panel: panel.order)
