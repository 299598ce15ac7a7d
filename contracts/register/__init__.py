"""Parties, contracts, groups, points and their dated terms."""
