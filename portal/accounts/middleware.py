from collections.abc import Callable

from django.http import HttpRequest, HttpResponse

Handler = Callable[[HttpRequest], HttpResponse]


def ignore_browser_language(get_response: Handler) -> Handler:
    """Many browsers in Japan ask for English. Pages are Japanese until the user chooses otherwise."""

    def middleware(request: HttpRequest) -> HttpResponse:
        request.META.pop("HTTP_ACCEPT_LANGUAGE", None)
        return get_response(request)

    return middleware
