"""The project's own format."""

from collections.abc import Mapping
from typing import Any

from consult.importers.yaml.mappings import plain_data
from consult.importers.yaml.reader import read_yaml
from consult.knowledge.base import KnowledgeBase
from consult.knowledge.compiling.compiler import compile_data
from consult.knowledge.compiling.problems import Problems
from consult.knowledge.source import Source


def compile_yaml(text: str, file: str | None = None) -> KnowledgeBase:
    """The knowledge base that a YAML text describes. Raises one error with all of its problems."""
    data, source, problems, spoilt_lines = read_yaml(text, file)
    return _compile(data, Problems(source, problems, spoilt_lines))


def compile_mapping(mapping: Mapping[str, Any]) -> KnowledgeBase:
    """The same, for a mapping with the YAML's structure."""
    return _compile(plain_data(mapping), Problems(Source()))


def _compile(data: object, problems: Problems) -> KnowledgeBase:
    if isinstance(data, dict) and "table" in data:
        from consult.importers.yaml.linking import compile_linked

        return compile_linked(data, problems)
    return compile_data(data, problems)
