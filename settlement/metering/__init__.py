"""Half-hour readings and monthly meter values."""
