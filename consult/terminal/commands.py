"""The one table of commands. It drives dispatch, completion and help."""

import re
from collections.abc import Callable
from typing import Literal, NamedTuple

from consult.terminal import asking, changing
from consult.terminal.dialogue import Dialogue
from consult.wording.lines import BLANK, Line

Takes = Literal[
    "",
    "[N]",
    "[CLASS]",
    "CLASS",
    "[A B]",
    "QUESTION",
    "QUESTION ANSWER",
    "GROUP",
    "[GROUP]",
    "TEXT",
]

MARK = "/"
"""Before a command, it says that this is no answer."""


class Command(NamedTuple):
    name: str
    takes: Takes
    """What follows the name. In brackets, it may be left out."""
    job: str
    run: Callable[[Dialogue, str], list[Line]]
    aliases: tuple[str, ...] = ()

    @property
    def usage(self) -> str:
        return f"{self.name} {self.takes}".strip()


def _help(dialogue: Dialogue, _: str) -> list[Line]:
    width = max(len(command.usage) for command in COMMANDS)
    lines = [Line(command.job, lead=f"  {command.usage:{width}}  ") for command in COMMANDS]
    replies = (
        "Answer by y or n, by number, or by a name or its start. Several, with commas between, "
        f'mean "one of these". Where an answer is spelt like a command, {MARK}back is the command.'
    )
    return [*lines, BLANK, Line(replies)]


COMMANDS = (
    Command("?", "", "the author's help", asking.authors_help),
    Command("unknown", "", "I don't know", changing.unknown),
    Command("skip", "[GROUP]", "ask no more about a part", changing.skip),
    Command("unskip", "GROUP", "ask about it after all", changing.unskip),
    Command("why", "[CLASS]", "why this question", asking.why, ("why?",)),
    Command("how", "", "the rule and answers that decide", asking.how, ("how?",)),
    Command("why not", "CLASS", "what is against it, or needed", asking.why_not),
    Command("candidates", "[N]", "the classes that are left", asking.candidates),
    Command("differences", "[A B]", "what tells two classes apart", asking.compare),
    Command("questions", "[N]", "the best questions, with costs", asking.questions),
    Command("answers", "", "the answers so far", asking.answers),
    Command("back", "", "undo the last change", changing.back, ("undo",)),
    Command("set", "QUESTION ANSWER", "volunteer or change an answer", changing.set_answer),
    Command("forget", "QUESTION", "drop one answer, keep the rest", changing.forget),
    Command("what if", "QUESTION ANSWER", "try an answer without giving it", asking.what_if),
    Command("recheck", "", "ask the answers in doubt again", changing.recheck),
    Command("guess", "", "the best guess now", changing.guess),
    Command("go on", "", "go on from a guess until settled", changing.go_on, ("continue",)),
    Command("verify", "", "check what was only assumed", changing.verify),
    Command("confirm", "", "ask more, to catch a mistake", changing.confirm),
    Command("reject", "[CLASS]", "it is not that: go on without it", changing.reject),
    Command("actually", "CLASS", "record what it turned out to be", changing.actually),
    Command("note", "TEXT", "add a remark to the recording", changing.note),
    Command("reload", "", "reread the file, keep the answers", changing.reload),
    Command("restart", "", "start again", changing.restart),
    Command("help", "", "this list", _help),
    Command("quit", "", "leave; so does Ctrl-D", changing.leave, ("exit",)),
)

BY_NAME = {name: command for command in COMMANDS for name in (command.name, *command.aliases)}


def find_command(text: str) -> tuple[Command, str] | None:
    """The command that the text begins with, and the words after its name."""
    for name in sorted(BY_NAME, key=len, reverse=True):
        pattern = r"\s+".join(map(re.escape, name.split())) + r"(?:\s+(.*))?"
        found = re.fullmatch(pattern, text.lstrip(MARK), re.IGNORECASE | re.DOTALL)
        if found and (BY_NAME[name].takes or not found[1]):
            return BY_NAME[name], found[1] or ""
    return None
