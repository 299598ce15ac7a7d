"""Checks bills from elsewhere and compares services. It issues nothing."""
