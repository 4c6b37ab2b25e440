"""From plain data to a `Document`, with pydantic's complaints put in the author's terms.

A faulty value is left out and the rest is kept, so that the names in it can be checked as well.
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple

from pydantic import BaseModel, ValidationError

from consult.errors import did_you_mean, nearest, quoted
from consult.knowledge.compiling.problems import Problems
from consult.knowledge.intervals import NUMBER
from consult.knowledge.schema import (
    FORMAT,
    AnswerEntry,
    ClassEntry,
    Document,
    ExampleEntry,
    GroupEntry,
    ImageEntry,
    NumberEntry,
    QuestionEntry,
    RepairEntry,
    RuleEntry,
    SetupEntry,
)
from consult.knowledge.source import Keys

_Model = type[BaseModel]

_ENTRIES: dict[tuple[_Model, object], _Model] = {
    (Document, "setups"): SetupEntry,
    (Document, "questions"): QuestionEntry,
    (Document, "classes"): ClassEntry,
    (Document, "examples"): ExampleEntry,
    (Document, "groups"): GroupEntry,
    (Document, "repairs"): RepairEntry,
    (ClassEntry, "rules"): RuleEntry,
    (QuestionEntry, "answers"): AnswerEntry,
}
"""Where one model holds a list or a mapping of another."""
_SHAPES: dict[_Model, str] = {
    SetupEntry: "{cost: 2, label: Fetch a ladder}",
    QuestionEntry: "its text, or {ask: Is it on?, cost: 2}",
    NumberEntry: "number: {min: 0, max: 20, unit: V}, or just number: {}",
    ClassEntry: "{when: CONDITION}",
    RuleEntry: "{when: CONDITION, weight: 2}",
    GroupEntry: "its label, or {label: Flowers, help: Look in spring.}",
    AnswerEntry: "its label, or {label: Oval, help: Like an egg., image: oval.png}",
    ImageEntry: "a path, or {file: oval.png, caption: An oval leaf, credit: CC0}",
    RepairEntry: "{do: Restart it., cost: 2, fixes: [CLASS]}",
    ExampleEntry: "{given: {QUESTION: ANSWER}, expect: CLASS}",
}
_WANTED = {
    "format": f"1 or {FORMAT}",
    "match": "all, first or any",
    **dict.fromkeys(("cost", "prior", "weight", "error_cost"), "a number, 0 or more"),
    **dict.fromkeys(("min", "max"), "a number"),
    "error_rate": "a number from 0 to below 1, such as 0.05",
    **dict.fromkeys(("verify", "whole", "otherwise", "ask_last"), "true or false"),
    **dict.fromkeys(
        ("setups", "groups", "questions", "terms", "classes", "repairs"),
        'indented "name: ..." entries',
    ),
    "signs": "a chance for each question, such as {fever: usually, onset: {sudden: 90%}}",
    "answers": "a list such as [red, green], or a mapping from answers to labels",
    "frequencies": "a number, 0 or more, for each answer, such as {yes: 1, no: 9}",
    "rules": 'a list whose entries begin "- when:"',
    "examples": 'a list whose entries begin "- given:"',
    "given": "a mapping from questions to answers",
    "expect": "a class, or a list of classes",
}
_SYNONYMS = {
    **dict.fromkeys(("question", "text", "prompt", "label"), ("ask",)),
    **dict.fromkeys(("options", "choices", "values"), ("answers",)),
    **dict.fromkeys(("if", "condition", "conditions", "when", "requires"), ("when", "only_if")),
    **dict.fromkeys(("symptoms", "chances", "likelihoods"), ("signs",)),
    **dict.fromkeys(("picture", "images", "photo"), ("image",)),
    **dict.fromkeys(("url", "path"), ("link", "file")),
    **dict.fromkeys(("ask", "action", "advice"), ("do",)),
    **dict.fromkeys(("probability", "weight", "frequency"), ("prior", "frequencies", "weight")),
    **dict.fromkeys(("name", "title"), ("label", "title")),
    **dict.fromkeys(("else", "default"), ("otherwise",)),
    **dict.fromkeys(("description", "hint", "note"), ("help", "advice")),
    **dict.fromkeys(("min", "max", "unit", "range"), ("number",)),
}
_FORM = re.compile(r"list(?=\[)|dict(?=\[)|str$|AnswerEntry$")
_MEANT_OTHERWISE: dict[tuple[bool, str], type] = {
    (False, "list"): dict,
    (False, "dict"): list,
    (False, "str"): dict,
    (True, "str"): list,
}
"""By whether the key is "expect", and the form that failed: a value of this type has another."""
_BEAR_ON_NAMES = {"answers", "number", "only_if", "when", "rules", "otherwise", "signs"}


class _Place(NamedTuple):
    """The innermost entry that holds a problem."""

    model: _Model
    keys: Keys
    rest: Keys
    """The way from the entry to the problem."""


def validate(data: Any, problems: Problems) -> Document | None:
    """The document that the data describes, less its faulty parts; None if that leaves nothing."""
    if not isinstance(data, dict):
        problems.add((), 'this is not a knowledge base, which has "questions:" and "classes:".')
        return None
    for keys in _left_empty(data):
        problems.add(keys, f'"{keys[-1]}" is empty. Fill it in, or remove it.', at_key=True)
        problems.doubt(keys[:2])
    try:
        return Document.model_validate(data)
    except ValidationError as error:
        details = error.errors(include_url=False, include_context=False, include_input=False)
    places = {place: detail["type"] for detail in details if (place := _place(detail["loc"], data))}
    for place, kind in places.items():
        _report(place, kind, data, problems)
    for place in places:
        _leave_out(place, data)
    try:
        return Document.model_validate(data)
    except ValidationError:  # An alias has put one value in two places that it cannot both suit.
        return None


def newer_format(data: Any) -> str | None:
    """What to say if the data is in a format that this version does not know."""
    written = data.get("format") if isinstance(data, dict) else None
    if isinstance(written, str) and re.fullmatch(NUMBER, written) and float(written) > FORMAT:
        return f"this is format {written[:20]}, and {FORMAT} is the newest here: upgrade consult."
    return None


def _left_empty(data: dict[str, Any]) -> Iterator[Keys]:
    """The keys that would change the meaning in silence, if an empty value were let through."""
    for section, keys in (
        ("questions", ("only_if", "answers")),
        ("classes", ("when", "rules", "signs")),
        ("repairs", ("only_if", "fixes")),
    ):
        entries = data.get(section)
        for name, entry in entries.items() if isinstance(entries, dict) else ():
            if isinstance(entry, dict):
                yield from ((section, name, key) for key in keys if entry.get(key, "") is None)


def _place(location: Keys, data: Any) -> _Place | None:
    if (path := _as_written(location, data)) is None:
        return None
    model: _Model = Document
    depth = 0
    while rest := path[depth:]:
        inner = _ENTRIES.get((model, rest[0]))
        if inner and len(rest) > 1 + (inner is AnswerEntry):
            model, depth = inner, depth + 2
        elif (model, rest[0]) == (QuestionEntry, "number"):
            model, depth = NumberEntry, depth + 1
        elif rest[0] == "image" and "image" in model.model_fields:
            model, depth = ImageEntry, depth + 1 + isinstance(_value(data, path[: depth + 1]), list)
        else:
            break
    return _Place(model, path[:depth], rest)


def _as_written(location: Keys, data: Any) -> Keys | None:
    """Where a value may have several forms, pydantic complains once for each, and puts the form's
    name in the location. This is the location without those; None if it was not the form meant."""
    path: list[str | int] = []
    for number, part in enumerate(location):
        last = number == len(location) - 1
        form = _FORM.match(str(part)) if {"answers", "expect"} & {*path[-2:]} else None
        if form and not (isinstance(data, dict) and part in data):
            if last and isinstance(data, _MEANT_OTHERWISE.get((path[-1] == "expect", form[0]), ())):
                return None
        elif isinstance(data, dict) and not (isinstance(part, int) and path[-1:] == ["image"]):
            path.append(part)
            data = data.get(part)
        elif isinstance(data, list) and isinstance(part, int):
            path.append(part)
            data = data[part]
    return tuple(path)


def _value(data: Any, keys: Keys) -> Any:
    for key in keys:
        data = data[key]
    return data


def _report(place: _Place, kind: str, data: Any, problems: Problems) -> None:
    model, keys, rest = place
    entry = _value(data, keys)
    if not rest:
        shape = f"Write {_SHAPES[model]}."
        problems.add(keys, f"{_shown(entry)} will not do here. {shape}", at_key=entry is None)
        problems.doubt(keys[:2])
        return
    key = meant = str(rest[0])
    if kind == "extra_forbidden":
        meant = _meant(key, model) or "answers"
        problems.add((*keys, key), _unknown_key(key, model), at_key=True)
        problems.doubt_names([key, *(entry[key] if isinstance(entry[key], dict) else ())])
    elif kind == "missing":
        if not any(_meant(other, model) == key for other in entry.keys() - model.model_fields):
            remedy = f"Write {_SHAPES[model]}." if keys else '"consult new" writes a start.'
            problems.add(keys, f'"{key}" is missing. {remedy}', at_key=True)
    else:
        value = _value(entry, rest)
        problems.add((*keys, *rest), _wrong_value(key, value, rest), at_key=value is None)
    if not keys:
        problems.doubt((meant,))
    elif meant in _BEAR_ON_NAMES or model in (NumberEntry, RuleEntry, RepairEntry):
        problems.doubt(keys[:2])


@lru_cache(maxsize=256)
def _meant(key: str, model: _Model) -> str | None:
    known = model.model_fields
    return next((k for k in _SYNONYMS.get(key, ()) if k in known), None) or nearest(key, known)


def _unknown_key(key: str, model: _Model) -> str:
    if model is QuestionEntry and key in NumberEntry.model_fields:
        return f'"{key}" belongs under "number". Write {_SHAPES[NumberEntry]}.'
    if model is not Document and key in Document.model_fields and not _meant(key, model):
        return f'"{key}" belongs at the left margin. Remove its indentation.'
    if meant := _meant(key, model):
        hint = f' Did you mean "{meant}"?'
    else:
        hint = f" Check its indentation; the keys here are {', '.join(model.model_fields)}."
    return f"there is no key {quoted(key)}.{hint}"


def _wrong_value(key: str, value: object, rest: Keys) -> str:
    if key == "answers" and len(rest) > 1:
        return f"an answer or its label must be text, not {_shown(value)}. Put it in quotes."
    wanted = _WANTED.get(key, "text")
    hint = ""
    if isinstance(value, str) and "number" in wanted:
        hint = _number_hint(value)
    elif isinstance(value, str) and key == "match":
        hint = did_you_mean(value, ("all", "first", "any"))
    elif isinstance(value, str) and re.match(r"\S+:\S", value) and wanted.startswith("indented"):
        hint = " Put a space after each colon."
    elif isinstance(value, list) and wanted.startswith("indented"):
        hint = ' Remove the "- " before each entry.'
    elif wanted == "text":
        hint = " Put it in quotes."
    return f'"{key}" takes {wanted}, not {_shown(value)}.{hint}'


def _number_hint(text: str) -> str:
    if re.fullmatch(NUMBER, text):
        return " It is too large." if abs(float(text)) > 1e100 else ""
    if re.fullmatch(r"-?\d+,\d+", text):
        thousands = re.fullmatch(r"-?[1-9]\d{0,2},\d{3}", text)
        whole = f" If it marks thousands, write {text.replace(',', '')}." if thousands else ""
        return f" Use a decimal point, and no commas.{whole}"
    return " Write digits only, without units or separators." if re.search(r"\d", text) else ""


def _shown(value: object) -> str:
    if isinstance(value, str):
        return quoted(value)
    if value is None:
        return "an empty value"
    return "a list" if isinstance(value, list) else "a mapping"


def _leave_out(place: _Place, data: Any) -> None:
    model, keys, rest = place
    stand_ins = {"cost": 0, "expect": [], "file": ""}
    required = {k: stand_ins.get(k, {}) for k, f in model.model_fields.items() if f.is_required()}
    try:
        if not rest:
            _value(data, keys[:-1])[keys[-1]] = required
        elif rest[0] in required:
            _value(data, keys)[rest[0]] = required[str(rest[0])]
        else:
            del _value(data, keys)[rest[0]]
    except (LookupError, TypeError):
        return  # It has gone already, with another problem in the same value.
