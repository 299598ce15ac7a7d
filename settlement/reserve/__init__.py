"""Reserve capacity contracts (余力活用)."""
