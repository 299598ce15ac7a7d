"""Deposits that the operator requires (約款36)."""
