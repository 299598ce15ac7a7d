"""The generation charge, plans, imbalance and dispatch."""
