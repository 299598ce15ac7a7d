"""The web server behind `takuso serve` and `takuso demo`."""

import socket
from typing import Any

from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.db import connections
from django.urls import get_resolver
from gunicorn.app.base import BaseApplication

from contracts.terms.messages import Refused, say


class _Server(BaseApplication):
    def __init__(self, **options: Any) -> None:
        self.options = options
        super().__init__()

    def load_config(self) -> None:
        for name, value in self.options.items():
            if name in self.cfg.settings:  # Older releases have no control socket to turn off.
                self.cfg.set(name, value)

    def load(self) -> Any:
        return get_wsgi_application()


def serve(*, port: int = 8000, host: str = "127.0.0.1", workers: int = 2) -> None:
    """Serve plain HTTP until a signal stops the process. It never returns."""
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family)
    except (OSError, OverflowError) as error:
        raise Refused(
            say("Cannot serve on port %(port)s: %(error)s. Choose another with --port.", port=str(port), error=error)
        ) from error
    settings.TAKUSO_URL = settings.TAKUSO_URL or f"http://127.0.0.1:{port}"
    get_resolver().check()  # Imports every page once, before the workers fork.
    connections.close_all()
    _Server(
        bind=f"fd://{listener.detach()}",
        workers=workers,
        worker_class="gthread",
        threads=4,
        timeout=120,
        graceful_timeout=10,
        preload_app=True,
        loglevel="warning",
        control_socket_disable=True,
    ).run()
