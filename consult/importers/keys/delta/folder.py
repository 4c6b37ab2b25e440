"""The directives of a data set, gathered from whichever of its files hold them.

A folder holds the data, and files that each prepare one output from it: `toint` an interactive
key, `tonat` descriptions, and so on. What is left out of one output says nothing about another. So
masks count only in the *main* files: the data, and `toint` or else the file that the user named.
"""

import re
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

from consult.errors import ConsultError, listed, quoted
from consult.importers.keys.delta.directives import (
    DirectiveFile,
    Directives,
    Passage,
    holds_directives,
    read_directives,
)
from consult.importers.keys.delta.kinds import (
    CHARACTER_MASKS,
    HARMLESS,
    ITEM_MASKS,
    LOGICAL,
    NOT_APPLIED,
    Kind,
    unread_name,
)
from consult.importers.keys.finder import Finder
from consult.importers.keys.model import UNREAD, Key

_USUAL_FILES = ("specs", "chars", "items", "toint", "cnotes", "tokey")
"""In order of preference. Intkey's settings come before those for printed keys."""
_ORNAMENTS = re.compile(r"cnotes|[ckt]images|ofonts|ofiles|layout|mark.*|headc|empchar.*", re.I)
"""The usual names of files that have no bearing on a verdict."""
_ESSENTIAL = {Kind.CHARACTER_LIST, Kind.ITEM_DESCRIPTIONS}
_MASKS = CHARACTER_MASKS | ITEM_MASKS
_NAME = re.compile(r"[A-Z]+(?: [A-Z]{2,}\b){0,3}")
_REMEDY = (
    "A DELTA data set has specs, chars and items files. From a .dlt file or Intkey's own files, "
    "export the directives first."
)


def gather(key: Key, encoding: str | None) -> Directives:
    """The directives of the key's folder, or of its file and those beside it."""
    if not (key.path.is_dir() or holds_directives(key.path)):
        raise ConsultError(f"it holds no DELTA directives. {_REMEDY}", file=key.path)
    return _Folder(key, encoding).gather()


class _Folder:
    def __init__(self, key: Key, encoding: str | None) -> None:
        self._key = key
        self._encoding = encoding
        self._folder = key.path if key.path.is_dir() else key.path.parent
        self._finder = Finder(self._folder)
        self._files: dict[Path, DirectiveFile] = {}
        self._main: list[Path] = []

    def gather(self) -> Directives:
        path = self._key.path
        directives = {} if path.is_dir() else self._with_inputs(path)
        own = {kind for kind, passages in directives.items() if passages[0].file == path}
        if not own >= _ESSENTIAL | {Kind.NUMBER_OF_CHARACTERS}:
            directives = self._complete(directives)
        used = sorted({passage.file for passages in directives.values() for passage in passages})
        for file in used:
            self._key.notes += [f"{file.name}: {guess}" for guess in self._read(file).guesses]
        self._report_others()
        return directives

    def _read(self, file: Path) -> DirectiveFile:
        if file not in self._files:
            self._files[file] = read_directives(file, self._encoding)
        return self._files[file]

    def _with_inputs(self, file: Path) -> Directives:
        """The directives of a main file, with those of each *INPUT FILE in its place."""
        directives: Directives = {}
        self._main.append(file)
        waiting = self._read(file).read[::-1]
        while waiting:
            kind, passage = waiting.pop()
            if kind is not Kind.INPUT_FILE:
                directives.setdefault(kind, []).append(passage)
            elif (target := self._input(passage)) and target not in self._main:
                self._main.append(target)
                waiting += self._read(target).read[::-1]
        return directives

    def _input(self, passage: Passage) -> Path | None:
        name = passage.text.strip().partition("\n")[0].strip()
        if (file := self._finder.find(name)) and holds_directives(self._folder / file):
            return self._folder / file
        if _ORNAMENTS.fullmatch(name):
            self._key.tally["Input files of notes, pictures or layout that are missing"] += 1
        else:
            summary = f"{Kind.INPUT_FILE} {quoted(name)} is not read."
            remedy = "Put that file, beginning with a directive, in or below this folder."
            self._key.doubt(UNREAD, summary, remedy, passage)
        return None

    def _complete(self, named: Directives) -> Directives:
        """What the named file leaves out is taken from those beside it."""
        found = self._offers(named)
        for kind in Kind:
            if kind in _ESSENTIAL and kind not in found:
                message = f"no file in this folder holds {kind}. {_REMEDY}"
                raise ConsultError(message, file=self._folder)
        chosen = {kind: self._choose(kind, found[kind]) for kind in found if kind not in _MASKS}
        self._add_main(chosen[kind][0].file for kind in chosen if kind in LOGICAL)
        return chosen | {kind: self._mask(kind, found[kind]) for kind in Kind if kind in _MASKS}

    def _offers(self, named: Directives) -> dict[Kind, dict[Path, list[Passage]]]:
        """Each directive, by the files that hold it."""
        found: dict[Kind, dict[Path, list[Passage]]] = defaultdict(dict)
        for kind, passages in named.items():
            found[kind][self._key.path] = passages
        files, done = list(filter(holds_directives, _listing(self._folder))), set(self._main)
        self._add_main(file for file in files if _usual_name(file) in _USUAL_FILES[:4])
        for file in sorted({*files, *self._main} - done):
            for kind, passage in self._read(file).read:
                found[kind].setdefault(file, []).append(passage)
        found.pop(Kind.INPUT_FILE, None)
        return found

    def _add_main(self, files: Iterable[Path]) -> None:
        for file in files:
            if file not in self._main and not self._is_another_output(file):
                self._with_inputs(file)

    def _is_another_output(self, file: Path) -> bool:
        """Whether it prepares an output other than the one that is wanted."""
        if not (output := self._output(file)):
            return _usual_name(file).startswith("to") and _usual_name(file) != "toint"
        if any(kind in _ESSENTIAL for kind, _ in self._read(file).read):
            return False
        return output != "INT" or any(map(self._output, self._main))

    def _output(self, file: Path) -> str:
        found = (re.match(r"TRA\w*\s+INT\w*\s+(\w{3})", p.text) for p in self._read(file).others)
        return next((each[1] for each in found if each), "")

    def _choose(self, kind: Kind, files: dict[Path, list[Passage]]) -> list[Passage]:
        """From the file that the user named, or else from the usual one."""
        named = self._key.path
        best, *others = sorted(files, key=lambda file: (file != named, _rank(file), file))
        words = {file: [each.text.split() for each in files[file]] for file in files if others}
        rivals = [file for file in others if words[file] != words[best]]
        if not rivals or kind is Kind.HEADING:
            return files[best]
        names, first = listed([file.name for file in rivals]), files[best][0]
        if best != named and _rank(best) == _rank(rivals[0]) and kind in LOGICAL:
            message = f"{kind} here differs from that in {names}. Name the file to use, or move "
            raise first.error(message + "the other out of the folder.")
        self._key.notes.append(f"Took {kind} from {first.file.name}, not from {names}.")
        if kind in LOGICAL and best != named:
            self._set_aside(kind, files[rivals[0]][0])
        return files[best]

    def _mask(self, kind: Kind, files: dict[Path, list[Passage]]) -> list[Passage]:
        for file in [file for file in files if file not in self._main]:
            if kind in ITEM_MASKS:
                self._set_aside(kind, files[file][0])
            else:
                self._key.notes.append(f"Skipped {kind} in {file.name}, which is for another use.")
        return [passage for file in files if file in self._main for passage in files[file]]

    def _set_aside(self, kind: Kind, passage: Passage) -> None:
        summary = f"{kind} in {passage.file.name} is not used."
        remedy = "Name that file to use it, or move it out of the folder."
        self._key.doubt(UNREAD, summary, remedy, passage)

    def _report_others(self) -> None:
        """Each directive of the main files that is not read gets a warning, or else is counted."""
        for passage in (each for file in self._main for each in self._read(file).others):
            head = passage.part(0, min(100, passage.end - passage.start)).text
            if name := unread_name(head):
                self._key.doubt(UNREAD, f"*{name} is not applied.", NOT_APPLIED[name], passage)
            elif HARMLESS.match(head):
                self._key.tally["Directives that only check or lay out the data, skipped"] += 1
            elif found := _NAME.match(head):
                summary = f"*{found[0]} is no known directive, and is skipped up to the next one."
                remedy = 'Mend its name. If it is only text, remove the "*".'
                self._key.doubt(UNREAD, summary, remedy, passage)


def _listing(folder: Path) -> list[Path]:
    try:
        return sorted(file for file in folder.iterdir() if file.name[0] != ".")
    except OSError as error:
        message = f"cannot list it: {error.strerror}. Check the permissions."
        raise ConsultError(message, file=folder) from None


def _usual_name(file: Path) -> str:
    return file.name.lower().removesuffix(".txt")


def _rank(file: Path) -> int:
    name = _usual_name(file)
    return _USUAL_FILES.index(name) if name in _USUAL_FILES else len(_USUAL_FILES)
