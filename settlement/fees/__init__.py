"""The money side of applications: study fees, estimates, and the expected charges that cap a deposit."""
