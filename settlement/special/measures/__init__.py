"""Feeds each stored measure to the wheeling rule. `point.PointMeasures` puts them in order."""
