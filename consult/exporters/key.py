"""A numbered key in Markdown, to print."""

from collections.abc import Sequence
from textwrap import indent
from urllib.parse import quote

from consult.exporters.chart import NOT_FIXED, NOTHING_FITS, Chart, Node
from consult.exporters.gallery import Addresses
from consult.inference.repairs import FAILED
from consult.knowledge.questions import Question
from consult.knowledge.schema import ImageEntry
from consult.wording.advice import advice_lines
from consult.wording.documents import markdown_blocks
from consult.wording.figures import amount
from consult.wording.markup import linked_markdown, markdown
from consult.wording.pictures import legend

_ELIMINATION = (
    "The key takes the case to be one of its classes, and stops when only one is left: "
    "it does not check every condition of the verdict."
)


def to_key(chart: Chart, addresses: Addresses) -> str:
    kb = chart.kb
    asking = [number for number, node in enumerate(chart.nodes) if node.question]
    steps = {number: step for step, number in enumerate(asking, 1)}
    sources: dict[int, list[int]] = {}
    for number in asking:
        for arrow in chart.nodes[number].arrows:
            sources.setdefault(arrow.target, []).append(steps[number])
    blocks = [f"# {markdown(kb.title)}", linked_markdown(kb.description or "")]
    if asking:
        blocks.append(f"Start at 1, and follow the answers. {chart.summary}")
    else:
        blocks.append(f"There is nothing to ask. The verdict is: {_verdict(chart.nodes[0])}")
    if not chart.model.by_proof:
        blocks.append(_ELIMINATION)
    illustrated_at: dict[Question, int] = {}
    for number in asking:
        node = chart.nodes[number]
        assert node.question
        aids = _illustrations(node.question, addresses)
        if (
            aids
            and (first := illustrated_at.setdefault(node.question, steps[number])) < steps[number]
        ):
            aids = [f"*Step {first} shows how to tell.*"]
        blocks += [_heading(chart, node, steps[number], sources.get(number, []))]
        blocks += [
            _red_flags(node),
            _preparation(chart, node.question),
            *aids,
            _leads(chart, node, steps),
        ]
    return "\n\n".join(filter(None, blocks + _classes(chart, addresses))) + "\n"


def _heading(chart: Chart, node: Node, step: int, sources: list[int]) -> str:
    asides = [f"from {', '.join(map(str, sources))}"] if sources else []
    if any(each.cost != 1 or each.setup for each in chart.model.questions):
        asides.append(f"cost {amount(node.cost)}")
    heading = f"**{step}.** {markdown(node.headline())}"
    return heading + (f" ({'; '.join(asides)})" if asides else "")


def _leads(chart: Chart, node: Node, steps: dict[int, int]) -> str:
    question = node.question
    assert question
    leads = [
        _lead(question, arrow.answers, f"go to **{steps[arrow.target]}**")
        if arrow.target in steps
        else _lead(question, arrow.answers, _verdict(chart.nodes[arrow.target]))
        for arrow in node.arrows
    ]
    if node.dead_ends:
        words = (
            NOT_FIXED if question.kind == "repair" and node.dead_ends == FAILED else NOTHING_FITS
        )
        leads.append(_lead(question, node.dead_ends, f"*{words}*: check the earlier answers"))
    return "\n".join(leads)


def _red_flags(node: Node) -> str:
    names = markdown("; ".join(each.label for each in node.red_flags))
    return names and f"**Proven: {names}.** Read its advice, below, before you go on."


def _preparation(chart: Chart, question: Question) -> str:
    words = [question.help] if question.help else []
    if question.setup is not None:
        label = chart.kb.setup_label(question.setup)
        words.insert(0, f"First, unless it is done: {label.rstrip('.')}.")
    return f"> {linked_markdown(' '.join(words))}" if words else ""


def _illustrations(question: Question, addresses: Addresses) -> list[str]:
    """Its pictures, and a quotation for each answer that has help or pictures."""
    blocks = _pictures(question.images, addresses)
    for name, each in question.details.items():
        pictures = _pictures(each.image, addresses)
        if each.help or pictures:
            words = f"**{markdown(question.labels[name])}**  \n{linked_markdown(each.help or '')}"
            quotation = "\n\n".join([words.rstrip(), *pictures])
            blocks.append(indent(quotation, "> ", lambda _: True))
    return blocks


def _pictures(pictures: Sequence[ImageEntry], addresses: Addresses) -> list[str]:
    return [
        f"![{markdown(each.caption or '')}]({_destination(addresses[each.file])})"
        + (f"  \n{linked_markdown(legend(each))}" if legend(each) else "")
        for each in pictures
        if each.file in addresses
    ]


def _destination(address: str) -> str:
    """With nothing left in it that would end a link."""
    return quote(address, safe="%/:?#@!$&+,;=", errors="replace")


def _lead(question: Question, answers: int, destination: str) -> str:
    return f"- {markdown(question.describe(answers))} \N{RIGHTWARDS ARROW} {destination}"


def _verdict(node: Node) -> str:
    if node.status is None:
        beyond = "" if node.classes else ", beyond the depth of this key"
        return f"{_red_flags(node)} *{markdown(node.headline())}*{beyond}".lstrip()
    mark = "**" if node.classes else "*"
    return f"{mark}{markdown(node.headline(len(node.classes)))}{mark}"


def _classes(chart: Chart, addresses: Addresses) -> list[str]:
    blocks = []
    for each in chart.classes:
        about = markdown_blocks(advice_lines(each.advice or ""))
        about += [f"More: <{_destination(each.link)}>"] if each.link else []
        if about := about + _pictures(each.images, addresses):
            blocks += [f"### {markdown(each.label)}", *about]
    heading = "## Advice" if any(each.advice for each in chart.classes) else "## Classes"
    return [heading, *blocks] if blocks else []
