"""From arguments to a command: a module with `EXAMPLE`, `add_arguments` and `main`."""

import argparse
from importlib import import_module

from consult.cli.status import BAD_INPUT, DONE
from consult.errors import ConsultError
from consult.terminal.output import flush_output, note, prepare_streams, say, show_problems

COMMANDS = {
    "run": "Ask questions until the verdict is settled",
    "serve": "Hold consultations in a browser",
    "classify": "Hold a consultation for each row of a table of cases",
    "replay": "Rerun recordings against today's knowledge base",
    "plan": "Show the plan and its expected cost",
    "check": "Find faults in a knowledge base, and run its examples",
    "import": "Write a table, key or decision table as YAML",
    "export": "Write a printable key, a graph, a web page or the matrix",
    "learn": "Set the priors from past consultations",
    "fit": "Learn a knowledge base of signs from a table of solved cases",
    "list": "List the bundled knowledge bases",
    "new": "Write a commented starter file",
    "schema": "Print the JSON Schema of the format, for editors",
}


def dispatch(arguments: list[str]) -> int:
    """Run the command. Return its exit status, with any error put into words."""
    prepare_streams()
    try:
        try:
            return _run(arguments)
        finally:
            flush_output()
    except ConsultError as error:
        show_problems(error.problems)
    except BrokenPipeError:  # That of an output file, whose reader has had enough.
        return DONE
    except OSError as error:
        note(f"{error.filename or 'consult'}: {error.strerror or error}.")
    return BAD_INPUT


def _run(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="consult",
        description="Ask the cheapest questions that settle a case, and explain the verdict.",
        epilog="Example: consult run car",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="store_true", help="show the version")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for name, job in COMMANDS.items():
        command = commands.add_parser(name, help=job, description=f"{job}.", allow_abbrev=False)
        if arguments[:1] == [name]:  # Importing the others would slow every start.
            module = import_module(f"consult.cli.{name}_command")
            module.add_arguments(command)
            command.epilog = f"Example: {module.EXAMPLE}"
            return int(module.main(command.parse_args(arguments[1:])))
    if parser.parse_args(arguments).version:
        say(f"consult {_version()}")
        return DONE
    note(parser.format_help().rstrip())
    return BAD_INPUT


def _version() -> str:
    from importlib.metadata import PackageNotFoundError, version

    try:
        return version("consult-shell")
    except PackageNotFoundError:
        return "(run from its source, not installed)"
