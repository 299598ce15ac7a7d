"""Split supply, agreed energy and the other measures that change what a supply point is charged."""
