"""Lets a higher app take part in a lower app's work without being imported by it."""

from collections.abc import Callable
from typing import Generic, ParamSpec, TypeVar

P = ParamSpec("P")
R = TypeVar("R")


class Hook(Generic[P, R]):
    """A typed list of functions. They run in the caller's transaction, and an exception undoes it."""

    def __init__(self) -> None:
        self.functions: list[Callable[P, R]] = []

    def add(self, function: Callable[P, R]) -> Callable[P, R]:
        self.functions.append(function)
        return function

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> list[R]:
        return [function(*args, **kwargs) for function in self.functions]


every_tick: Hook[[], object] = Hook()
"""Work for beat, about once a minute. It must be safe to repeat, and cheap when there is nothing to do."""
