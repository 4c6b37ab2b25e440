"""The project's own format."""

from consult.importers.yaml.reader import read_yaml
from consult.knowledge.base import KnowledgeBase
from consult.knowledge.compiling.compiler import compile_data
from consult.knowledge.compiling.problems import Problems


def compile_yaml(text: str, file: str | None = None) -> KnowledgeBase:
    """The knowledge base that a YAML text describes. Raises one error with all of its problems."""
    data, source, problems, spoilt_lines = read_yaml(text, file)
    return compile_data(data, Problems(source, problems, spoilt_lines))
