"""What every app stands on: users, roles, the audit log, the clock and the database."""
