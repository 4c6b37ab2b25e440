"""The directives of a data set, gathered from whichever of its files hold them."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from enum import Enum
from pathlib import Path
from typing import NamedTuple

from consult.errors import ConsultError, listed
from consult.files import decode, read_bytes


class Kind(Enum):
    """The directives that are read. Only the first three letters of each word count."""

    CHARACTER_LIST = "CHA LIS"
    ITEM_DESCRIPTIONS = "ITE DES"
    NUMBER_OF_CHARACTERS = "NUM OF CHA"
    CHARACTER_TYPES = "CHA TYP"
    NUMBERS_OF_STATES = "NUM OF STA"
    IMPLICIT_VALUES = "IMP VAL"
    DEPENDENT_CHARACTERS = "DEP CHA"
    INAPPLICABLE_CHARACTERS = "INA CHA"
    APPLICABLE_CHARACTERS = "APP CHA"
    CHARACTER_RELIABILITIES = "CHA REL"
    ITEM_ABUNDANCES = "ITE ABU"
    CHARACTER_NOTES = "CHA NOT"
    HEADING = "HEA"

    def __str__(self) -> str:
        return "*" + self.name.replace("_", " ")


_START = re.compile(r"(?<!\S)\* ?(?=[A-Z]{3})")
_NAME = re.compile(
    "|".join(
        f"(?P<{kind.name}>" + r"\s+".join(f"{word}[A-Z]*" for word in kind.value.split()) + ")"
        for kind in Kind
    )
)
_USUAL_FILES = ("specs", "chars", "items", "toint", "cnotes", "tokey")
"""In order of preference. Intkey's settings come before those for printed keys."""
_ESSENTIAL = {Kind.CHARACTER_LIST, Kind.ITEM_DESCRIPTIONS}
_HEAD_BYTES = 4096
_REMEDY = (
    "A DELTA data set has specs, chars and items files. From a .dlt file or Intkey's own files, "
    "export the directives first."
)


class Passage(NamedTuple):
    """A stretch of a file, which knows where it is."""

    file: Path
    whole: str
    start: int
    end: int

    @property
    def text(self) -> str:
        return self.whole[self.start : self.end]

    def part(self, start: int, end: int | None = None) -> "Passage":
        """The stretch between two offsets into this one."""
        stop = self.end if end is None else self.start + end
        return Passage(self.file, self.whole, self.start + start, stop)

    def words(self) -> Iterator["Passage"]:
        return (self.part(*found.span()) for found in re.finditer(r"\S+", self.text))

    def error(self, message: str) -> ConsultError:
        line = self.whole.count("\n", 0, self.start) + 1
        column = self.start - self.whole.rfind("\n", 0, self.start)
        return ConsultError(message, file=self.file, line=line, column=column)


Directives = dict[Kind, list[Passage]]
"""The data of each directive, all from one file."""


def holds_directives(path: Path) -> bool:
    """Whether the file begins as a file of DELTA directives does."""
    try:
        if not path.is_file():
            return False
        with path.open("rb") as stream:
            head = stream.read(_HEAD_BYTES).replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")
    except OSError as error:
        message = f"cannot read it: {error.strerror}. Check the permissions."
        raise ConsultError(message, file=path) from None
    return re.search(rb"(?:^|[\r\n])[ \t]*\* ?[A-Z]{3}", head) is not None


def gather(path: Path, encoding: str | None, notes: list[str]) -> Directives:
    """The directives of a folder, or of a file and those beside it."""
    guesses: dict[Path, list[str]] = {}
    directives = _gather(path, lambda file: _directives_in(file, encoding, guesses), notes)
    used = sorted({passages[0].file for passages in directives.values()})
    notes += [f"{file.name}: {guess}" for file in used for guess in guesses[file]]
    return directives


def _gather(path: Path, read: Callable[[Path], Directives], notes: list[str]) -> Directives:
    if not (path.is_dir() or holds_directives(path)):
        raise ConsultError(f"it holds no DELTA directives. {_REMEDY}", file=path)
    named = {} if path.is_dir() else read(path)
    if named.keys() >= _ESSENTIAL | {Kind.NUMBER_OF_CHARACTERS}:
        return named
    folder = path if path.is_dir() else path.parent
    found: dict[Kind, dict[Path, list[Passage]]] = defaultdict(dict)
    for file in sorted({*_files_in(folder), *([path] if named else [])}):
        for kind, passages in (named if file == path else read(file)).items():
            found[kind][file] = passages
    for kind in Kind:
        if kind in _ESSENTIAL and kind not in found:
            raise ConsultError(f"no file in this folder holds {kind}. {_REMEDY}", file=folder)
    return {kind: files[_choose(kind, files, path, notes)] for kind, files in found.items()}


def _files_in(folder: Path) -> list[Path]:
    try:
        return [file for file in folder.iterdir() if file.name[0] != "." and holds_directives(file)]
    except OSError as error:
        message = f"cannot list it: {error.strerror}. Check the permissions."
        raise ConsultError(message, file=folder) from None


def _directives_in(file: Path, encoding: str | None, guesses: dict[Path, list[str]]) -> Directives:
    text, guesses[file] = decode(read_bytes(file), file, encoding)
    text = text.rstrip("\x1a \n")  # DOS ended its files with Ctrl-Z.
    directives: Directives = {}
    starts = _START.finditer(text)
    start = next(starts, None)
    while start:
        following = next(starts, None)
        end = following.start() if following else len(text)
        if name := _NAME.match(text, start.end(), end):
            passage = Passage(file, text, name.end(), end)
            directives.setdefault(Kind[str(name.lastgroup)], []).append(passage)
        start = following
    return directives


def _choose(kind: Kind, files: dict[Path, list[Passage]], named: Path, notes: list[str]) -> Path:
    """The file whose directive counts: the one that the user named, or else the usual one."""
    best, *others = sorted(files, key=lambda file: (file != named, _rank(file)))
    words = {file: [passage.text.split() for passage in files[file]] for file in files if others}
    rivals = [file for file in others if words[file] != words[best]]
    if rivals and kind is not Kind.HEADING:
        names = listed([file.name for file in rivals])
        if best != named and _rank(best) == _rank(rivals[0]):
            message = f"{kind} here differs from that in {names}. Name the file to use, or move "
            raise files[best][0].error(message + "the other out of the folder.")
        notes.append(f"Took {kind} from {best.name}, not from {names}.")
    return best


def _rank(file: Path) -> int:
    name = file.name.lower().removesuffix(".txt")
    return _USUAL_FILES.index(name) if name in _USUAL_FILES else len(_USUAL_FILES)
