"""The command line. Each command is a module with `EXAMPLE`, `add_arguments` and `main`."""

import argparse
import gc
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from consult.cli.status import BAD_INPUT, DONE, INTERRUPTED
from consult.errors import ConsultError
from consult.shell.output import note, show_problems

COMMANDS = {
    "run": "Ask questions until the verdict is settled",
    "classify": "Hold a consultation for each row of a table of cases",
    "replay": "Rerun recordings against today's knowledge base",
    "plan": "Show the plan and its expected cost",
    "check": "Find faults in a knowledge base, and run its examples",
    "import": "Write a table, key or decision table as YAML",
    "export": "Write a printable key, a graph, a web page or the matrix",
    "learn": "Set the priors from past consultations",
    "list": "List the bundled knowledge bases",
    "new": "Write a commented starter file",
    "schema": "Print the JSON Schema of the format, for editors",
}


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status."""
    _start_quickly()
    for stream in (sys.stdin, sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        status = _dispatch(sys.argv[1:] if arguments is None else list(arguments))
        sys.stdout.flush()
    except ConsultError as error:
        show_problems(error.problems)
        return BAD_INPUT
    except KeyboardInterrupt:
        note("Interrupted.")
        return INTERRUPTED
    except BrokenPipeError:
        _discard_output()
        return DONE
    except OSError as error:
        note(f"{error.filename or 'consult'}: {error.strerror or error}.")
        _discard_output()
        return BAD_INPUT
    return status


def _start_quickly() -> None:
    """Settings that suit a process of our own, and that the library must not make for others."""
    # The matrices are small: more threads would only add start-up time and jitter.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    # Loading and planning make many objects and almost no cycles.
    gc.set_threshold(200_000)


def _dispatch(arguments: list[str]) -> int:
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
            command.set_defaults(main=module.main)
    parsed = parser.parse_args(arguments)
    if parsed.version:
        from importlib.metadata import version

        print(f"consult {version('consult-shell')}")
        return DONE
    if "main" not in parsed:
        parser.print_help(sys.stderr)
        return BAD_INPUT
    return int(parsed.main(parsed))


def _discard_output() -> None:
    """Python flushes standard output again on exit, which would repeat the error."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
