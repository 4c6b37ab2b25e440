"""A recording: a line of JSON that starts a consultation, then a line for each event."""

import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import datetime
from pathlib import Path
from typing import Any

from consult.consultation.events import Event
from consult.consultation.position import Verdict
from consult.consultation.results import verdict_json
from consult.inference.options import Options
from consult.planning.planner import Planner

KIND = "consult recording"
SUFFIX = ".jsonl"

Line = dict[str, Any]


@dataclass(frozen=True)
class Origin:
    """Where a knowledge base is: it has a `bundled` name, or else an absolute `path`."""

    bundled: str | None = None
    path: Path | None = None
    reading: Mapping[str, Any] = field(default_factory=dict, compare=False)
    """The keywords for `load`."""

    def __str__(self) -> str:
        return self.bundled or str(self.path)


@dataclass
class Recording:
    """One consultation, as it was read back."""

    file: Path
    line: int
    """Where it starts: a file may hold several, one after another."""
    started: str
    origin: Origin
    strategy: str
    options: Options
    plan: Path | None = None
    """The saved plan that it was following at its end."""
    events: list[Event] = field(default_factory=list)
    verdict: Verdict | None = None
    """None if the consultation was left unfinished; so is `cost`."""
    cost: float | None = None
    torn: bool = False
    """Whether its last line was cut short, and so left out."""

    @property
    def name(self) -> str:
        return str(self.file) if self.line == 1 else f"{self.file}:{self.line}"

    def options_under(self, flags: Options) -> Options:
        """The recorded options, but for those that are set now."""
        return replace(self.options, **flags.chosen())


def state_folder() -> Path:
    """Where consultations are recorded unless a file is named."""
    from platformdirs import user_state_path

    return user_state_path("consult", appauthor=False) / "recordings"


def start_line(settings: Line, version: int) -> Line:
    started = datetime.now().astimezone().isoformat(timespec="seconds")
    return {"kind": KIND, "format": version, "started": started} | settings


def resume_line(settings: Line) -> Line:
    return {"event": "resume"} | settings


def verdict_line(verdict: Verdict, cost: float) -> Line:
    return {"event": "verdict", **verdict_json(verdict), "cost": cost}


def settings_of(origin: Origin, planner: Planner, plan: Path | None, file: Path) -> Line:
    """What it takes to hold the consultation again. `file` is the recording's own."""
    kb: Line = _whereabouts(origin.path, file) if origin.path else {"bundled": origin.bundled}
    if origin.reading:
        kb["reading"] = dict(origin.reading)
    settings = {"kb": kb, "strategy": planner.name, "options": planner.model.options.chosen()}
    return settings | ({"plan": _whereabouts(plan.resolve(), file)} if plan else {})


def _whereabouts(path: Path, file: Path) -> Line:
    places = {"path": str(path)}
    if file.is_file():  # A pipe has no folder.
        with suppress(ValueError):  # No relative path leads from one drive to another.
            places["relative"] = Path(os.path.relpath(path, file.resolve().parent)).as_posix()
    return places
