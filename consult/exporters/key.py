"""A numbered key in Markdown, to print."""

from consult.exporters.chart import NOTHING_FITS, Chart, Node
from consult.knowledge.questions import Question
from consult.wording.advice import advice_lines
from consult.wording.documents import markdown_blocks
from consult.wording.figures import amount
from consult.wording.markup import linked_markdown, markdown

_ELIMINATION = (
    "The key takes the case to be one of its classes, and stops when only one is left: "
    "it does not check every condition of the verdict."
)


def to_key(chart: Chart) -> str:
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
    for number in asking:
        blocks += _step(chart, number, steps, sources.get(number, []))
    return "\n\n".join(filter(None, blocks + _advice(chart))) + "\n"


def _step(chart: Chart, number: int, steps: dict[int, int], sources: list[int]) -> list[str]:
    node = chart.nodes[number]
    question = node.question
    assert question
    asides = [f"from {', '.join(map(str, sources))}"] if sources else []
    if any(each.cost != 1 or each.setup for each in chart.model.questions):
        asides.append(f"cost {amount(node.cost)}")
    heading = f"**{steps[number]}.** {markdown(question.ask)}"
    leads = [
        _lead(question, arrow.answers, f"go to **{steps[arrow.target]}**")
        if arrow.target in steps
        else _lead(question, arrow.answers, _verdict(chart.nodes[arrow.target]))
        for arrow in node.arrows
    ]
    if node.dead_ends:
        leads.append(
            _lead(question, node.dead_ends, f"*{NOTHING_FITS}*: check the earlier answers")
        )
    return [
        heading + (f" ({'; '.join(asides)})" if asides else ""),
        _preparation(chart, question),
        "\n".join(leads),
    ]


def _preparation(chart: Chart, question: Question) -> str:
    words = [question.help] if question.help else []
    if question.setup is not None:
        label = chart.kb.document.setups[question.setup].label or question.setup
        words.insert(0, f"First, unless it is done: {label.rstrip('.')}.")
    return f"> {linked_markdown(' '.join(words))}" if words else ""


def _lead(question: Question, answers: int, destination: str) -> str:
    return f"- {markdown(question.describe(answers))} \N{RIGHTWARDS ARROW} {destination}"


def _verdict(node: Node) -> str:
    if node.status is None:
        beyond = "" if node.classes else ", beyond the depth of this key"
        return f"*{markdown(node.headline())}*{beyond}"
    mark = "**" if node.classes else "*"
    return f"{mark}{markdown(node.headline(len(node.classes)))}{mark}"


def _advice(chart: Chart) -> list[str]:
    reached = {each for node in chart.nodes for each in node.classes}
    blocks = []
    for each in chart.kb.classes.values():
        if each in reached and each.advice:
            blocks += [f"### {markdown(each.label)}", *markdown_blocks(advice_lines(each.advice))]
    return ["## Advice", *blocks] if blocks else []
