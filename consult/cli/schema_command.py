"""`consult schema`."""

import json
from argparse import ArgumentParser, Namespace

from consult.cli.status import DONE
from consult.knowledge.json_schema import json_schema
from consult.terminal.output import say

EXAMPLE = "consult schema > consult.schema.json"


def add_arguments(parser: ArgumentParser) -> None:
    """It takes none."""


def main(arguments: Namespace) -> int:
    say(json.dumps(json_schema(), indent=2))
    return DONE
