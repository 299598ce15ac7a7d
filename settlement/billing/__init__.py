"""Runs, charges, documents and corrections: the path that every kind of charge takes."""
