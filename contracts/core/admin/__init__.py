from contracts.core.admin import log
from contracts.core.admin.base import ApprovableAdmin, ReadOnlyAdmin, StaffAdmin, attempt
from contracts.core.admin.buttons import Button, buttons_for, row_actions
from contracts.core.admin.lists import badge

__all__ = [
    "ApprovableAdmin",
    "Button",
    "ReadOnlyAdmin",
    "StaffAdmin",
    "attempt",
    "badge",
    "buttons_for",
    "log",
    "row_actions",
]
