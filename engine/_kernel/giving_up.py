"""Giving up a rule half way. On a very large plant one takes seconds, which a stop or a time limit cannot wait for."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar

_is_wanted: ContextVar[Callable[[], bool]] = ContextVar("is_wanted", default=lambda: True)


class _UnwantedError(Exception):
    pass


@contextmanager
def only_while(is_wanted: Callable[[], bool]) -> Iterator[None]:
    """The block ends early, and quietly, at the first `go_on_if_wanted` that finds it no longer is."""
    token = _is_wanted.set(is_wanted)
    try:
        with suppress(_UnwantedError):
            yield
    finally:
        _is_wanted.reset(token)


def go_on_if_wanted() -> None:
    if not _is_wanted.get()():
        raise _UnwantedError
