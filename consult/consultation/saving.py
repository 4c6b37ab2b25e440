"""A consultation as plain data, to be taken up again in another process."""

from collections.abc import Mapping, Sequence
from dataclasses import fields
from typing import Any

from consult.consultation.events import FORMAT, Event, format_for
from consult.errors import ConsultError, expect
from consult.inference.options import Options
from consult.planning.planner import Planner


def saved(planner: Planner, events: Sequence[Event]) -> dict[str, Any]:
    return {
        "format": format_for(events, planner.model.kb),
        "strategy": planner.name,
        "options": planner.model.options.chosen(),
        "events": [event.to_json() for event in events],
    }


def read_saved(data: Mapping[str, Any]) -> tuple[str, Options, list[Event]]:
    """The strategy, the options and the events. Only `events` is required."""
    expect(data, Mapping, "a saved consultation must be the mapping that save() gave")
    version, options, lines = data.get("format", 1), data.get("options", {}), data.get("events")
    expect(version, int, '"format" must be a whole number')
    if version > FORMAT:
        raise ConsultError("this consultation was saved in a newer format: upgrade consult.")
    expect(options, Mapping, '"options" must be a mapping')
    expect(lines, list | tuple, '"events" must be a list')
    known = {each.name: options[each.name] for each in fields(Options) if each.name in options}
    events = []
    for number, line in enumerate(data["events"], 1):
        try:
            events.append(Event.from_json(line))
        except ConsultError as error:
            raise ConsultError(f"event {number} cannot be read: {error}.") from None
    return data.get("strategy", "auto"), Options(**known), events
