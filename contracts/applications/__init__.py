"""Requests, reviews and approvals. An approved one writes to the register."""
