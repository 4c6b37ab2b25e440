"""The format as a JSON Schema, for editors.

An editor reads YAML with its usual types, where consult keeps each scalar as text. So wherever
text is wanted the schema also allows a number or a boolean, such as the answer `10` or `no`.
"""

from typing import Any

from consult.knowledge.schema import Document
from consult.knowledge.signs import CHANCE_WORDS
from consult.knowledge.table_entry import TableEntry

_SCALAR = ["string", "number", "boolean"]
_CONDITION = {"allOf": [{"$ref": "#/definitions/Condition"}]}
"""In draft 7 a bare $ref would hide the description beside it."""
_CELLS = {
    "type": "object",
    "additionalProperties": {"type": [*_SCALAR, "array"], "items": {"type": _SCALAR}},
}
_FLAG = {"anyOf": [{"type": "boolean"}, {"enum": ["yes", "no"]}]}
_CHANCES = [
    {"type": "number", "minimum": 0, "maximum": 1},
    {"enum": list(CHANCE_WORDS)},
    {"type": "string", "pattern": r"^\s*[\d.]+\s*%?\s*$"},
]
_SIGN = {"anyOf": [*_CHANCES, {"type": "object", "additionalProperties": {"anyOf": _CHANCES}}]}
_IMAGE = {"$ref": "#/definitions/ImageEntry"}
_OWN: dict[str, dict[str, Any]] = {
    "when": _CONDITION,
    "only_if": _CONDITION,
    "signs": {"type": "object", "additionalProperties": _SIGN},
    "image": {"anyOf": [_IMAGE, {"type": "array", "items": _IMAGE}]},
}
"""The keys whose forms pydantic does not know."""

_DESCRIPTIONS = {
    "format": "The version of the format.",
    "title": "The name of the knowledge base.",
    "description": "Shown once, before the first question.",
    "match": "When several classes fit: name all of them, the first in the file, or any one.",
    "verify": "Conclude a class only by proof, never by elimination.",
    "setups": "Work that is paid for once, by the first question that needs it.",
    "questions": "The questions, by id.",
    "terms": "Named conditions, for use in expressions.",
    "classes": "The possible verdicts, by id.",
    "examples": "Your own tests, which consult check runs.",
    "ask": "The text of the question.",
    "help": "Shown when the user asks for help with the question.",
    "cost": "The effort or money that it takes, in any one unit.",
    "answers": "The choices: a list, or a mapping from answers to labels.",
    "frequencies": "How common each answer is, where no rule says. Each defaults to 1.",
    "number": "Makes the answer a number.",
    "setup": "The id of the set-up that the question needs.",
    "only_if": "The question applies only when this condition holds.",
    "error_rate": "How often the answer is wrong, from 0 to below 1.",
    "min": "The least answer that is accepted.",
    "max": "The greatest answer that is accepted.",
    "unit": "Shown after the number.",
    "whole": "Accept whole numbers only.",
    "label": "The name that the user sees.",
    "prior": "How common the class is, beside the others.",
    "error_cost": "The loss from guessing another class when this is the true one.",
    "when": "A condition: an expression, a mapping from questions to answers, or a list of them.",
    "rules": "The long form of when: each rule may have a weight and a note.",
    "otherwise": "The class fits when no other does.",
    "advice": "Shown with the verdict.",
    "weight": "How common the rule is, beside the other rules of its class.",
    "note": "Shown when the rule is explained.",
    "groups": "Parts of the case that may be missing as a whole, by id.",
    "group": "The id of its group.",
    "image": "A picture: a path, an https address, {file, caption, credit}, or a list of these.",
    "file": "A path in or below this file's folder, or an https address.",
    "caption": "Shown with the picture.",
    "credit": "Who made the picture, and under what licence.",
    "link": "An http or https address with more about the class.",
    "ask_last": "Ask it only when no other question would help.",
    "other_answer": "Any text is then an answer: this one stands for those that are not listed.",
    "signs": "How likely answers are for this class: a chance, such as 90% or usually, for each.",
    "repairs": "Things to try that may make it work, by id.",
    "do": "What to do.",
    "fixes": "The classes that it mends: a list, a chance for each, or all for a last resort.",
    "table": "A table that gives the questions and classes. This file's own are laid over them.",
    "given": "Answers, by question. Those left out are unknown.",
    "expect": "The class or classes of the verdict; [] for no match.",
}
_TABLE_DESCRIPTIONS = {
    "file": "A path in or below this file's folder.",
    "sheet": "The sheet of a workbook.",
    "encoding": "The code page of a file that is not in Unicode, such as cp1251.",
    "decimal": "The mark before a fraction.",
    "layout": "A column for each question, lists of features, or chances.",
    "transpose": "Each column is a class, and each row a question.",
    "question_column": "Transpose, and take the questions from this column.",
    "class_column": "The column of classes, by header or number. Several are joined.",
    "ignore": "Columns to leave out: headers, or patterns such as *_source.",
    "columns": "How to make a question from the table's columns, by its id.",
    "range": "The columns of the least and the greatest number, or one column that holds both.",
    "any_of": "Columns whose cells are alternative answers.",
    "yes": "The texts that mean yes.",
    "no": "The texts that mean no.",
    "either": "The texts that allow any answer.",
    "cells": "For a text, the answers that it allows.",
    "keep": "The column is an ordinary question, and is read rightly: do not warn about it.",
}


def json_schema() -> dict[str, Any]:
    """The schema in draft 7, which editors support best."""
    schema = _loosened(Document.model_json_schema(ref_template="#/definitions/{model}"))
    definitions = schema.pop("$defs")
    for entry in (schema, *definitions.values()):
        for key, rules in entry["properties"].items():
            entry["properties"][key] = {"description": _DESCRIPTIONS[key], **_OWN.get(key, rules)}
    sections = schema["properties"]
    sections["terms"]["additionalProperties"] = _CONDITION
    for key in ("setups", "groups", "terms", "repairs", "examples"):
        sections[key]["type"] = [sections[key]["type"], "null"]
    for name in ("QuestionEntry", "GroupEntry", "ImageEntry"):
        definitions[name]["type"] = ["object", *_SCALAR]
    several = {"type": "array", "items": _CONDITION, "minItems": 1}
    definitions["Condition"] = {"anyOf": [{"type": _SCALAR}, _CELLS, several]}
    _allow_table(schema, definitions)
    draft = "http://json-schema.org/draft-07/schema#"
    return {"$schema": draft, **schema, "definitions": definitions}


def _allow_table(schema: dict[str, Any], definitions: dict[str, Any]) -> None:
    """With a table, a file needs neither questions nor classes, and a class needs no rules.
    With repairs, it needs only classes."""
    table = _loosened(TableEntry.model_json_schema(ref_template="#/definitions/{model}"))
    definitions |= table.pop("$defs")
    column = definitions["ColumnEntry"]["properties"]
    for key, rules in (*table["properties"].items(), *column.items()):
        described = {**rules, "description": _TABLE_DESCRIPTIONS[key]}
        if rules.get("type") == "array":
            described["type"] = ["array", *_SCALAR]
        (column if key in column else table["properties"])[key] = described
    column["cells"]["additionalProperties"]["type"] = ["array", *_SCALAR]
    table["properties"]["columns"]["type"] = ["object", "null"]
    described = {"description": _DESCRIPTIONS["table"], "type": ["object", "string"]}
    schema["properties"]["table"] = table | described
    meanings = [{"required": [key]} for key in ("when", "rules", "otherwise", "signs")]
    with_rules = {"classes": {"additionalProperties": {"anyOf": meanings}}}
    schema["if"] = {"required": ["table"]}
    schema["else"] = {
        "if": {"required": ["repairs"]},
        "then": {"required": ["classes"]},
        "else": {"required": schema.pop("required"), "properties": with_rules},
    }


def _loosened(part: Any) -> Any:
    """Pydantic's schema without its made-up titles, and with YAML's scalars allowed."""
    if isinstance(part, list):
        return [_loosened(item) for item in part]
    if not isinstance(part, dict):
        return part
    kept = {k: _loosened(v) for k, v in part.items() if k != "title" or isinstance(v, dict)}
    if kept.get("type") == "boolean":
        return _FLAG
    return kept | {"type": _SCALAR} if kept.get("type") == "string" and "enum" not in kept else kept
