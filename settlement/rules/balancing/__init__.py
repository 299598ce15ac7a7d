"""Pure: plans, imbalance, dispatch and the imbalance price (約款23-26, 31, 別表7-11)."""
