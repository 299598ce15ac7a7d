"""The REST API. Each module's `urlpatterns` are served under /api/v1/."""
