"""Loads users' files, each whole or not at all."""
