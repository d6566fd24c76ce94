"""Printing that cannot end a command: its files and its exit status matter more than its text."""

import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from pathlib import Path
from typing import TextIO


@contextmanager
def forgiving_streams() -> Iterator[None]:
    with redirect_stdout(_Forgiving(sys.stdout)), redirect_stderr(_Forgiving(sys.stderr)):
        yield


class _Forgiving(io.TextIOBase):
    def __init__(self, stream: TextIO | None) -> None:
        """A stream is None if it was closed when Python started."""
        self._stream = stream
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # A Thai name must not crash a Western console.

    def write(self, text: str) -> int:
        if self._stream:
            try:
                self._stream.write(text)
                self._stream.flush()
            except BrokenPipeError:
                # The reader has left, as `head` does. Python flushes once more at exit, so that needs a place to go.
                with Path(os.devnull).open("w") as nowhere:
                    os.dup2(nowhere.fileno(), self._stream.fileno())
        return len(text)

    def isatty(self) -> bool:
        return bool(self._stream and self._stream.isatty())
