"""Helpers for the tests of tables."""

import csv
import io
import re
import shlex
from argparse import ArgumentParser

import openpyxl

import consult
from consult.cli import main
from consult.cli.source_arguments import add_reading, reading_of

_READING = ArgumentParser()
add_reading(_READING)

BIRDS = """\
bird,prior,flies,colour,length
Émeu,3,no,brown,150.5..190
Robin,1200,yes,red|brown,12.5..14
Crow,10,yes,black,45..50
Hen,7,?,,40..60
"""


def cells_of(text):
    return list(csv.reader(io.StringIO(text)))


def save(folder, content, name="table.csv"):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def save_workbook(folder, sheets, name="table.xlsx", change=None):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for title, rows in sheets.items():
        sheet = workbook.create_sheet(title)
        for row in rows:
            sheet.append(row)
    if change:
        change(workbook.worksheets[-1])
    workbook.save(folder / name)
    return folder / name


def rows_of(kb):
    """Each class's rows, as the cells that are not blank, in words."""
    space = kb.space
    return {
        each.id: [
            {
                space.questions[n].id: space.questions[n].describe(space.cell(cube, n))
                for n in space.tested(cube)
            }
            for cube in each.cubes
        ]
        for each in kb.classes.values()
    }


def priors_of(kb):
    return {each.id: each.prior for each in kb.classes.values()}


def verdict_on(kb, answers, strategy="entropy"):
    """The status and classes of a consultation that looks its answers up."""
    consultation = consult.Consultation(kb, strategy=strategy)
    while (question := consultation.question) is not None:
        consultation.answer(question.id, answers.get(question.id, consult.UNKNOWN))
    return consultation.verdict.status, set(consultation.verdict.classes)


def following_advice(path):
    """The knowledge base that a user gets by taking the first flags, and then every line, that
    the messages offer."""
    flags = []
    for _ in range(5):
        try:
            arguments = _READING.parse_args(flags)
            advice = [each.remedy for each in consult.load(path, **reading_of(arguments)).doubts]
        except consult.ConsultError as error:
            advice = [str(error)]
        if not (offered := re.search(r"give (--.+?)\.(?: If|$)", "\n".join(advice), re.MULTILINE)):
            break
        flags += shlex.split(offered[1])
    link = path.with_name("linked.yaml")
    assert main(["import", str(path), *flags, "--link", "-o", str(link)]) == 0
    text = link.read_text(encoding="utf-8")
    for name in re.findall(r"^    # (.+?): \{\w+: [\[{].*\}$", text, re.MULTILINE):
        text = re.sub(rf"(?m)^    {re.escape(name)}: .*\n", "", text)
        text = text.replace(f"\n    # {name}: {{", f"\n    {name}: {{")
    link.write_text(text, encoding="utf-8")
    return consult.load(link)
