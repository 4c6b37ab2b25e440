"""What a start imports, and which settings of the interpreter it changes."""

import subprocess
import sys


def output_of(program):
    return subprocess.check_output([sys.executable, "-c", program], encoding="utf-8").split()


def test_the_list_of_commands_needs_no_large_library():
    loaded = set(output_of("import sys, consult.cli.dispatch; print(*sys.modules)"))
    assert "consult.terminal.output" in loaded
    assert not loaded & {"pydantic", "numpy", "yaml", "prompt_toolkit", "networkx"}


def test_an_embedding_program_keeps_its_settings():
    program = """
import gc, os, sys
def settings():
    return gc.isenabled(), gc.get_threshold(), sys.getrecursionlimit(), dict(os.environ)
before = settings()
import consult, consult.cli
consult.Consultation(consult.load("paper")).question
consult.cli.main(["list"])
print(settings() == before)
"""
    assert output_of(program)[-1] == "True"
