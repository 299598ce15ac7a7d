"""Who pays for building, and what is settled when supply ends within a year (約款54, 67 to 73)."""
