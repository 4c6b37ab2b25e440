"""The dialogue at a terminal: a prompt with completion, and the candidates in view below it."""

import locale
import os
from collections.abc import Iterable
from typing import TextIO

from prompt_toolkit import Application, print_formatted_text
from prompt_toolkit.buffer import Buffer, CompletionState
from prompt_toolkit.completion import CompleteEvent
from prompt_toolkit.filters import Condition
from prompt_toolkit.formatted_text import FormattedText
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.layout import (
    BufferControl,
    CompletionsMenu,
    Dimension,
    Float,
    FloatContainer,
    FormattedTextControl,
    HSplit,
    Layout,
    Window,
)
from prompt_toolkit.layout.processors import BeforeInput
from prompt_toolkit.output import create_output
from prompt_toolkit.styles import Style

from consult.terminal.completion import DialogueCompleter
from consult.terminal.dialogue import Dialogue
from consult.terminal.layout import Fragment, bars, shortened, wrapped
from consult.terminal.windows import console_of
from consult.wording.classes import progress
from consult.wording.lines import Line

_STYLE = Style.from_dict(
    {
        "strong": "bold",
        "question": "bold ansicyan",
        "faint": "#808080",
        "verdict": "bold ansigreen",
        "warning": "ansiyellow",
        "met": "ansigreen",
        "failed": "ansired",
        "open": "ansiyellow",
        "bar": "ansicyan",
    }
)
_WIDEST = 100
"""Longer rows of text are hard to read."""
_MENU_HEIGHT = 6
_AT_A_QUESTION = "? | unknown | why | back | guess | help | Tab completes"
_AT_A_VERDICT = "how | why not CLASS | back | restart | help | quit"


class TerminalScreen:
    def __init__(self, dialogue: Dialogue, stream: TextIO) -> None:
        # Nothing here needs the cursor's position, and a terminal that keeps it back costs 2 s.
        os.environ.setdefault("PROMPT_TOOLKIT_NO_CPR", "1")
        self._dialogue = dialogue
        with console_of(stream):
            self._output = create_output(stream)
        encodings = [stream.encoding, *[locale.getencoding()] * (os.name == "posix")]
        self._unicode = all("utf" in name.lower() for name in encodings)
        self._progress = ""
        self._pasted: list[str] = []
        self._buffer = Buffer(
            completer=DialogueCompleter(dialogue), complete_while_typing=True, multiline=False
        )
        self._application: Application[str | None] = Application(
            self._layout(),
            _STYLE,
            key_bindings=self._keys(),
            erase_when_done=True,
            output=self._output,
        )

    def show(self, lines: list[Line]) -> None:
        rows = [row for line in lines for row in wrapped(line, self._width, unicode=self._unicode)]
        if rows:
            print_formatted_text(_joined(rows), style=_STYLE, output=self._output)

    def status(self) -> list[Line]:
        return []

    def read(self) -> str | None:
        if not self._pasted:
            self._progress = progress(self._dialogue.position)
            self._buffer.reset()
            try:
                text = self._application.run()
            except EOFError:  # The terminal has gone.
                return None
            if text is None:
                return None
            self._pasted = text.strip().split("\n")
        text = self._pasted.pop(0)
        self.show([Line(text, lead="> ")])
        return text

    @property
    def _width(self) -> int:
        """Some terminals wrap on reaching the last column."""
        return min(self._output.get_size().columns - 1, _WIDEST)

    def _layout(self) -> Layout:
        prompt = BufferControl(self._buffer, [BeforeInput("> ", "class:strong")])
        rows = HSplit(
            [
                Window(prompt, wrap_lines=True, dont_extend_height=True),
                Window(height=self._room_for_completions),
                Window(FormattedTextControl(self._panel), dont_extend_height=True),
            ]
        )
        menu = Float(CompletionsMenu(_MENU_HEIGHT), xcursor=True, ycursor=True)
        return Layout(FloatContainer(rows, [menu]))

    def _room_for_completions(self) -> Dimension:
        state = self._buffer.complete_state
        rows = max(1, min(len(state.completions), _MENU_HEIGHT)) if state else 1
        return Dimension(preferred=rows, max=rows)

    def _panel(self) -> FormattedText:
        position, width = self._dialogue.position, self._width
        asking = self._dialogue.question is not None
        most = max(1, min(5, self._output.get_size().rows // 8)) * asking
        dash = "\N{BOX DRAWINGS LIGHT HORIZONTAL}" if self._unicode else "-"
        rule = f"{dash} {self._progress} ".ljust(width, dash)
        hints = shortened(f" {_AT_A_QUESTION if asking else _AT_A_VERDICT}", width)
        top = bars(position.leaders(most), width, unicode=self._unicode)
        return _joined([[("class:faint", rule)], *top, [("class:faint", hints)]])

    def _complete(self) -> None:
        """At once: the usual Tab is lost if it comes while completions are still being found."""
        buffer = self._buffer
        if buffer.complete_state is None:
            request = CompleteEvent(completion_requested=True)
            found = list(buffer.completer.get_completions(buffer.document, request))
            buffer.complete_state = CompletionState(buffer.document, found) if found else None
        if buffer.complete_state and len(buffer.complete_state.completions) == 1:
            buffer.apply_completion(buffer.complete_state.completions[0])
        else:
            buffer.complete_next()

    def _keys(self) -> KeyBindings:
        keys = KeyBindings()

        @keys.add("enter")
        def accept(event: KeyPressEvent) -> None:
            if self._buffer.text.strip():
                self._buffer.append_to_history()
                event.app.exit(result=self._buffer.text)

        @keys.add("tab")
        def complete(event: KeyPressEvent) -> None:
            self._complete()

        @keys.add("c-d", filter=Condition(lambda: not self._buffer.text))
        def end(event: KeyPressEvent) -> None:
            event.app.exit(result=None)

        @keys.add("c-c")
        @keys.add("<sigint>")
        def interrupt(event: KeyPressEvent) -> None:
            event.app.exit(exception=KeyboardInterrupt)

        @keys.add("c-z")
        def suspend(event: KeyPressEvent) -> None:
            event.app.suspend_to_background()

        return keys


def _joined(rows: Iterable[list[Fragment]]) -> FormattedText:
    return FormattedText([part for row in rows for part in (("", "\n"), *row)][1:])
