"""What to type to overrule a reading: flags, or lines under `table` in a YAML file."""

import re
from collections.abc import Mapping, Sequence

import yaml

from consult.importers.reading import LinkedReading, Reading


def flags(reading: Reading, **keys: str | Sequence[str] | bool) -> str:
    """As in 'give --ignore Code', or for a linked table 'write "ignore: [Code]" under "table"'."""
    if isinstance(reading, LinkedReading):
        return f'put {" and ".join(_line({k: v}) for k, v in keys.items())} under "table"'
    typed = []
    for key, value in keys.items():
        flag = f"--{key.replace('_', '-')}"
        if isinstance(value, bool):
            typed.append(flag)
        else:
            typed += [_flag(flag, text) for text in ([value] if isinstance(value, str) else value)]
    return f"give {' '.join(typed)}"


def column_line(
    reading: Reading, name: str, entry: Mapping[str, object], present: Mapping[str, object]
) -> str:
    """Where to write an entry, and then the entry on a line of its own, with what the column's
    `present` entry already says."""
    link = "" if isinstance(reading, LinkedReading) else 'run "consult import --link", and '
    whole = dict(present)
    for key, value in entry.items():
        match whole.get(key), value:
            case dict(old), dict(new):
                whole[key] = old | new
            case list(old), list(new) if key == "either":
                whole[key] = old + new
            case _:
                whole[key] = value
    instead = ", in place of its present line" if present else ""
    return f'{link}put this under "columns"{instead}:\n    {_line({name: whole})}'


def keep(reading: Reading, what: str = "If it is read rightly") -> str:
    where = "" if isinstance(reading, LinkedReading) else " in a linked file (import --link)"
    return f"{what}, {{keep: true}} for the column{where} says so."


def _flag(flag: str, text: str) -> str:
    """In the quotes that both a POSIX shell and PowerShell take."""
    if not re.fullmatch(r"[\w.][\w.-]*", text):
        text = f"'{text}'" if re.search('["$`!\\\\]', text) else f'"{text}"'
    return f"{flag}={text}" if text[1:2] == "-" else f"{flag} {text}"


def _line(entry: Mapping[str, object]) -> str:
    text = yaml.safe_dump(
        dict(entry), default_flow_style=True, allow_unicode=True, width=2**30, sort_keys=False
    )
    return text.strip()[1:-1]
