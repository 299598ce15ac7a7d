from contracts.core.admin.base import ApprovableAdmin, ReadOnlyAdmin, StaffAdmin, attempt

__all__ = ["ApprovableAdmin", "ReadOnlyAdmin", "StaffAdmin", "attempt"]
