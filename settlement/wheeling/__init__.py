"""Feeds the wheeling rule from the register and the meters. It stores nothing of its own."""
