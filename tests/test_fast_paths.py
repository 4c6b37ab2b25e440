"""The short cuts that a very large key needs, each against the plain way to the same result."""

import math
import random
from itertools import product, starmap

import numpy as np
import pytest

import consult
from consult.importers.keys.applicability import Applicability
from consult.importers.keys.sdd.plain_cells import PlainCells
from consult.inference.likelihoods import Likelihoods, SparseLikelihoods
from consult.inference.model import Model
from consult.inference.options import Options
from consult.inference.state import State, consistent
from consult.inference.stopping import live_rows
from consult.knowledge.compiling.dnf import Reducer
from consult.knowledge.matrix import Matrix
from consult.knowledge.questions import members
from consult.knowledge.real_answers import RealAnswers
from consult.knowledge.space import hull
from consult.planning import tuning
from consult.planning.budget import Budget
from consult.planning.lookahead import tree
from consult.planning.lookahead.survivors import lookahead
from consult.planning.strategies.entropy import entropy_reductions
from consult.planning.table import Table
from tests.oracle import World
from tests.test_enumeration import check_strategy
from tests.test_question_counts import overlapping_key

SEEDS = range(60)


def dependent_space(seed):
    """Six questions, most of which have an only_if, and often the same one as another."""
    draw, questions, conditions = random.Random(seed), {}, []
    for number in range(6):
        entry = {"answers": ["a", "b", "c"][: draw.choice([2, 2, 3])]}
        if number and draw.random() < 0.8:
            if not conditions or draw.random() < 0.6:
                one, other = (f"q{draw.randrange(number)} is {draw.choice('ab')}" for _ in "12")
                forms = [one, f"not {one}", f"{one} or {other}", f"{one} and not {other}"]
                conditions.append(draw.choice(forms))
            entry["only_if"] = draw.choice(conditions)
        questions[f"q{number}"] = entry
    return consult.load({"questions": questions, "classes": {"c": {"when": "q0 is a"}}}).space


def real_cases(space):
    cases = []
    for bits in product(*(members(field) for field in space.fields)):
        case = sum(1 << bit for bit in bits)
        if all(
            any(case & way == case for way in each.cubes) != bool(case & each.not_applicable)
            for each in space.only_ifs
        ):
            cases.append(case)
    return cases


def some_answers(space, draw):
    chosen = draw.sample(space.questions, draw.randint(1, min(4, len(space.questions))))
    return {question.index: draw.randint(1, question.any_answer) for question in chosen}


@pytest.mark.parametrize("seed", SEEDS)
def test_narrowing_keeps_the_real_cases_and_tells_which_answers_they_have(seed, monkeypatch):
    if seed % 3 == 0:
        monkeypatch.setattr("consult.knowledge.space._MOST_SPLITS", 1)
    space, draw = dependent_space(seed), random.Random(seed)
    cases = real_cases(space)
    for _ in range(20):
        cube, left = space.narrow(space.everything), cases
        for question, mask in some_answers(space, draw).items():
            answer = space.cube(question, mask)
            left = [case for case in left if case & answer == case]
            assert space.has_case(cube & answer, cube) == bool(left)
            if not left:
                break
            assert space.narrow(cube & answer, cube) == space.narrow(cube & answer)
            cube = space.narrow(cube & answer, cube)
            assert [case for case in cases if case & cube == case] == left
            assert not space.surely_real(cube) & ~hull(left)
            for each in space.questions:
                real = {space.cell(case, each.index) & each.any_answer for case in left}
                assert RealAnswers(space, cube)[each.index] == sum(real)


@pytest.mark.parametrize("seed", SEEDS)
def test_an_answer_is_set_aside_just_if_those_before_it_leave_it_no_case(seed):
    space, draw = dependent_space(seed), random.Random(seed)
    cases = real_cases(space)
    dependent = [each.question for each in space.only_ifs]
    for _ in range(20):
        answers, left = some_answers(space, draw), cases
        for question in [*answers.keys() - dependent, *filter(answers.get, dependent)]:
            left = [case for case in left if space.cell(case, question) & answers[question]] or left
        cube = consistent(space, answers)
        assert [case for case in cases if case & cube == case] == left


def test_a_row_is_live_just_if_it_shares_a_real_case_with_volunteered_answers():
    ambiguous = 0
    for seed in (*range(300), 1508):
        model, draw = Model(World(seed, size=6).kb, Options()), random.Random(seed)
        space, cubes = model.space, model.matrix.cubes
        for _ in range(5):
            known = consistent(space, some_answers(space, draw))
            if space.ambiguous_ways(known):
                ambiguous += 1
                searched = [row for row, cube in enumerate(cubes) if space.has_case(cube & known)]
                assert live_rows(model, known) == searched, seed
    assert ambiguous > 20


def test_a_row_of_plain_tests_is_the_cube_that_reducing_each_test_gives(monkeypatch):
    def rows(seed):
        return [each.cubes for each in World(seed).kb.classes.values()]

    quick = list(map(rows, SEEDS))
    monkeypatch.setattr(Reducer, "_all_tests", lambda *_: None)
    assert list(map(rows, SEEDS)) == quick


@pytest.mark.parametrize("rate", [0, 0.1])
def test_sparse_likelihoods_are_those_of_the_full_tables(rate):
    for seed in SEEDS:
        kb = World(seed).kb
        plain, packed = Matrix(kb, nothing_prior=0.1), Matrix(kb, nothing_prior=0.1)
        packed.is_sparse = True
        rates = [rate * (len(each.answers) > 1) for each in kb.questions.values()]
        full, sparse = Likelihoods(kb, plain, rates), SparseLikelihoods(kb, packed, rates)
        rows = np.arange(len(plain.cubes))[::2]
        weights = np.linspace(1, 2, len(rows))
        columns = np.arange(plain.starts[1], plain.starts[-1])
        for method, *arguments in (
            ("of_answer", rows, 1, 0),
            ("of_question", rows, 0),
            ("of_questions", rows, range(1, len(rates)), columns),
            ("marginals", rows, weights, columns),
            ("mean_entropies", rows, weights),
        ):
            expected = getattr(full, method)(*arguments)
            assert getattr(sparse, method)(*arguments) == pytest.approx(expected), method


def test_the_cells_are_those_of_the_matrix_that_are_not_blank(monkeypatch):
    monkeypatch.setattr("consult.knowledge.matrix.ROWS_AT_ONCE", 3)
    for seed in SEEDS:
        matrix = Matrix(World(seed).kb)
        cells, allows = matrix.cells, np.ones_like(matrix.allows)
        for row, question in zip(cells.rows, cells.questions, strict=True):
            allows[row, matrix.columns(question)] = False
        allows[cells.rows.repeat(cells.sizes), cells.columns] = True
        assert (allows == matrix.allows).all()


def test_the_short_cut_to_entropy_reductions_changes_none(monkeypatch):
    taken = 0
    for seed in range(300):
        model = Model(World(seed, size=6).kb, Options())
        volunteered = {each.question: 1 for each in model.space.only_ifs[-1:]}
        if (state := State.given(model, volunteered)).ending:
            continue
        table, found = Table(state, Budget()), []
        for cells in (0, math.inf):
            monkeypatch.setattr(tuning, "ENTROPY_SHORTCUT_CELLS", cells)
            found.append(entropy_reductions(table, Budget()))
        assert found[0] == pytest.approx(found[1], abs=1e-9)
        taken += 0 < 2 * len(table.pooled) < len(table.rows)
    assert taken > 5


@pytest.mark.parametrize("strategy", ["auto", "signature"])
def test_every_verdict_is_right_if_the_matrix_is_taken_for_sparse(monkeypatch, strategy):
    monkeypatch.setattr(Matrix, "is_sparse", True)
    monkeypatch.setattr(tuning, "SIGNATURE_GUESSES", 2)
    monkeypatch.setattr(tuning, "ENTROPY_SHORTCUT_CELLS", 0)
    for seed in SEEDS:
        check_strategy(World(seed), strategy, verify=seed % 3 == 0)


@pytest.mark.parametrize("seed", range(3))
def test_sharing_a_score_with_the_same_answers_in_another_order_changes_nothing(seed, monkeypatch):
    state = State.given(Model(consult.load(overlapping_key(seed)), Options()), {})
    shared = lookahead(state, Budget(), 50_000).choice
    draw = np.random.default_rng(seed)
    monkeypatch.setattr(tree, "_marks", lambda columns: draw.integers(2**62, size=len(columns)))
    assert shared == pytest.approx(lookahead(state, Budget(), 50_000).choice)


def judged_plainly(needs, cells, marked):
    hidden, doubtful = set(), set()

    def may_meet(name, states):
        return name not in hidden | marked and bool(states & cells.get(name, states))

    def meets(name, states):
        return name in cells and name not in hidden | doubtful and states >= cells[name]

    for name, own in needs.items():
        if not all(any(starmap(may_meet, need.items())) for need in own):
            hidden.add(name)
        elif not all(any(starmap(meets, need.items())) for need in own):
            doubtful.add(name)
    return hidden, doubtful


def test_masks_of_clauses_hide_what_going_through_every_need_does():
    draw, names = random.Random(0), "abcdefgh"

    def some_states(among, most):
        chosen = draw.choices(among, k=draw.randint(1, most))
        return {name: frozenset(draw.sample("xyz", draw.randint(1, 2))) for name in chosen}

    for _ in range(500):
        needs = {
            name: [some_states(names[:place], 2) for _ in range(draw.randint(1, 2))]
            for place, name in enumerate(names[2:], start=2)
        }
        cells = some_states(names, 8)
        marked = set(draw.sample(names, 1)) - cells.keys()
        applicability, mentioned = Applicability(needs), {*cells, *marked}
        quick = applicability.judge(applicability.with_controllers(mentioned), cells, marked)
        plain = judged_plainly(needs, cells, marked)
        assert [each & mentioned for each in quick] == [each & mentioned for each in plain]


def invented_sdd(draw):
    def named(tag, name, body=""):
        label = f"<Representation><Label>{name}</Label></Representation>"
        return f'<{tag} id="{name}">{label}{body}</{tag}>'

    def cell():
        status = draw.choice(["", "", "", '<Status code="DataUnavailable"/>'])
        if draw.random() < 0.5:
            states = "".join(
                f'<State ref="{s}"/>' for s in draw.choices("abcd", k=draw.randrange(4))
            )
            model = draw.choice(["OrSet", "OrSet", "Between"])
            return f'<Categorical ref="form" statemodel="{model}">{states}{status}</Categorical>'
        ends = draw.choice([("Min", "Max"), ("Min", "Max"), ("Max", "Min"), ("Min", "Mean")])
        measures = (
            f'<Measure type="{end}" value="{draw.choice(["-0", 2, 3.5])}"/>' for end in ends
        )
        return f'<Quantitative ref="size">{"".join(measures)}{status}</Quantitative>'

    states = "".join(named("StateDefinition", state) for state in "abcd")
    characters = named("CategoricalCharacter", "form", f"<States>{states}</States>")
    characters += named("QuantitativeCharacter", "size")
    taxa = "".join(
        named("CodedDescription", f"t{n}", f"<SummaryData>{cell()}{cell()}</SummaryData>")
        for n in range(300)
    )
    return (
        f"<Datasets><Dataset><Characters>{characters}</Characters>"
        f"<CodedDescriptions>{taxa}</CodedDescriptions></Dataset></Datasets>"
    )


def test_plain_cells_of_sdd_are_read_as_any_others_are(tmp_path, monkeypatch):
    path = tmp_path / "key.xml"
    path.write_text(invented_sdd(random.Random(0)))
    quick = consult.load(path)
    monkeypatch.setattr(PlainCells, "read", lambda *_: None)
    plain = consult.load(path)
    assert quick.document == plain.document
    assert (set(quick.notes), quick.doubts) == (set(plain.notes), plain.doubts)
