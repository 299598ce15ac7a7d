"""A backup of every stored row, in a form that either database reads."""
