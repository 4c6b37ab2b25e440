"""The dialogue as plain lines, for pipes and for terminals that can do no more."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Timer
from typing import TextIO

from consult.errors import ConsultError
from consult.terminal.dialogue import Dialogue
from consult.terminal.output import say_now
from consult.wording.classes import progress
from consult.wording.lines import Line, plain
from consult.wording.verdict import chance_of

MAX_LINE = 100_000

_PAUSE = 0.2
"""Seconds without input after which the other side is taken to be waiting for us."""


class PlainScreen:
    """`on_pause` is called when there is a verdict, and the input neither goes on nor ends."""

    def __init__(
        self,
        dialogue: Dialogue,
        stream: TextIO,
        typed: bool,
        on_pause: Callable[[], None] | None = None,
    ) -> None:
        self._dialogue, self._stream, self._on_pause = dialogue, stream, on_pause
        self._echoed = typed and stream.isatty()
        self._heard = True

    def show(self, lines: list[Line]) -> None:
        self._heard &= say_now((f"{row}\n" for row in plain(lines)), self._stream)

    def status(self) -> list[Line]:
        position = self._dialogue.position
        top = "; ".join(f"{each.subject.label} {chance_of(each)}" for each in position.leaders(3))
        return [Line(f"({progress(position)}. Leading: {top or 'none'})")]

    def read(self) -> str | None:
        if not self._heard:
            return None
        if self._echoed:
            say_now(["> "], self._stream)
        with self._watching_for_a_pause():
            text = sys.stdin.readline(MAX_LINE + 1)
        if len(text) > MAX_LINE:
            raise ConsultError(f"a line of input is over {MAX_LINE:,} characters. Send one answer.")
        if not text:
            return None
        text = text.lstrip("\ufeff").strip()
        if not self._echoed:
            self.show([Line(text, lead="> ")])
        return text

    @contextmanager
    def _watching_for_a_pause(self) -> Iterator[None]:
        dialogue = self._dialogue
        if not self._on_pause or dialogue.requested or not dialogue.position.verdict:
            yield
            return
        timer = Timer(_PAUSE, self._on_pause)
        timer.start()
        try:
            yield
        finally:
            timer.cancel()
            timer.join()
