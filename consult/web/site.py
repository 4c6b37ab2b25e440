"""What a server offers: its knowledge bases, and the settings of every consultation on them."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from consult.consultation.api import Consultation
from consult.consultation.events import Event
from consult.consultation.recordings.folder import RecordingFolder
from consult.errors import ConsultError, quoted
from consult.knowledge.base import KnowledgeBase
from consult.web.served import Served, log
from consult.web.views import View


class EventError(ConsultError):
    """An event that cannot be read, or that today's knowledge base has no place for."""

    def __init__(self, message: str, index: int) -> None:
        super().__init__(message)
        self.index = index


class Site:
    def __init__(
        self,
        sources: Sequence[object],
        strategy: str,
        options: Mapping[str, Any],
        reading: Mapping[str, Any],
        record: str | os.PathLike[str] | None,
    ) -> None:
        if not sources:
            raise ConsultError('name a knowledge base to serve. "consult list" shows some.')
        self.served: dict[str, Served] = {}
        for source in sources:
            each = Served(source, reading)
            if self.served.setdefault(each.name, each) is not each:
                cause = f"two knowledge bases would both be served as {quoted(each.name)}."
                raise ConsultError(f"{cause} Rename one of the files.")
            if record is not None and each.origin is None:
                raise ConsultError("a recording names its knowledge base's file. Load from one.")
            self._start = Consultation(each.edition().kb, strategy, **options).save()
        self._folder = None if record is None else RecordingFolder(Path(record), log.warning)

    @property
    def records(self) -> bool:
        return self._folder is not None

    def view(self, name: str, events: Sequence[Mapping[str, Any]]) -> View:
        """Of the consultation that these events make. Raises `EventError` for the first bad one."""
        edition = self.served[name].edition()
        for index, event in enumerate(events):
            try:
                self._check(edition.kb, event)
            except ConsultError as error:
                raise EventError(str(error), index) from None
        return View(edition, self._restored(edition.kb, events))

    def record(self, view: View, name: str | None) -> bool:
        """Whether the consultation is in the folder of recordings, once it has been offered."""
        origin = self.served[view.edition.name].origin
        return bool(self._folder and origin and self._folder.keep(view.consultation, origin, name))

    def _check(self, kb: KnowledgeBase, line: Mapping[str, Any]) -> None:
        """On its own, since a consultation passes over a bad event that a later one has undone."""
        try:
            event = Event.from_json(line)
        except ConsultError as error:
            raise ConsultError(f"an event cannot be read: {error}.") from None
        if event.kind in ("forget", "unskip", "actually"):
            getattr(self._restored(kb, []), event.kind)(event.subject)
        elif event.kind in ("given", "answer", "set", "reject", "skip"):
            self._restored(kb, [line])

    def _restored(self, kb: KnowledgeBase, events: Sequence[Mapping[str, Any]]) -> Consultation:
        return Consultation.restore(kb, self._start | {"events": events})
