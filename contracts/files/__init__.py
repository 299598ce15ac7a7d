"""Pure: reads any table that a user saves, and writes safe exports."""
