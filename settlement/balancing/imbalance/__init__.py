"""Imbalance: a group's month, from its meters, plans, instructions and prices."""
