"""Each element of SDD that can change a verdict is honoured, or named in a warning."""

import pytest

import consult
from tests.importing import SAMPLES, fits, warnings_on

BEETLES = (SAMPLES / "keys" / "beetles.sdd.xml").read_text("utf-8")
FAULTS = SAMPLES.parent / "faults"
PREFIXES = (FAULTS / "cell-prefix.sdd.xml").read_text("utf-8")
ANTS = (FAULTS / "hierarchy.sdd.xml").read_text("utf-8")


@pytest.fixture
def load(tmp_path):
    def load(text, *changes, **reading):
        for old, new in zip(changes[::2], changes[1::2], strict=True):
            assert old in text
            text = text.replace(old, new, 1)
        (tmp_path / "key.xml").write_text(text, "utf-8")
        return consult.load(tmp_path / "key.xml", **reading)

    return load


def labelled(tag, name, label, rest=""):
    return (
        f'<{tag} id="{name}"><Representation><Label>{label}</Label></Representation>{rest}</{tag}>'
    )


@pytest.mark.parametrize(
    ("label", "default", "unit", "shrub"),
    [
        ("m", "milli", "mm", "500..900"),
        ("m", "noprefix", "m", "0.5..0.9"),
        ("mm", "", "mm", "500..900"),
        ("millimetres", "milli", "millimetres", "500..900"),
        ("mol", "", "mol", "0.5..0.9"),
    ],
)
def test_a_cell_is_converted_from_its_own_prefix(load, label, default, unit, shrub):
    document = load(PREFIXES, ">milli<", f">{default}<", ">m<", f">{label}<").document
    assert document.questions["height"].number.unit == unit
    assert document.classes["shrub"].when == {"height": shrub}


def test_members_inherit_from_their_genus_which_is_no_class(load):
    kb = load(ANTS)
    assert list(kb.classes) == ["aus_alba", "aus_rubra", "bus_alba"]
    assert fits(kb, wings="absent", colour="white") == {"bus_alba"}
    assert not kb.doubts


def test_a_member_that_is_only_named_inherits_too_and_its_own_value_stands(load):
    name = labelled("TaxonName", "t4", "Aus nova") + "</TaxonNames>"
    nodes = (
        '<Node id="x"><Parent ref="n0"/></Node><Node><Parent ref="x"/><TaxonName ref="t4"/></Node>'
    )
    own = '<State ref="s2"/></Categorical><Categorical ref="c1"><State ref="w0"/>'
    kb = load(ANTS, "</TaxonNames>", name, "</Nodes>", f"{nodes}</Nodes>", '<State ref="s2"/>', own)
    assert fits(kb, wings="present", colour="red") == {"aus_nova"}
    assert fits(kb, wings="absent", colour="red") == {"aus_rubra"}


def test_a_higher_taxon_that_its_members_do_not_cover_gets_a_warning(load):
    wider = (
        '<State ref="w1"/></Categorical><Categorical ref="c2"><State ref="s1"/><State ref="s2"/>'
    )
    kb = load(ANTS, '<State ref="s2"/>', '<State ref="s1"/>', '<State ref="w1"/>', wider)
    assert '"Aus" is no verdict' in warnings_on(kb)


@pytest.mark.parametrize(
    ("text", "old", "new", "words"),
    [
        (ANTS, "</SummaryData>", "</SummaryData><SampleData/>", "<SampleData>"),
        (ANTS, "</Scope>", "<Sex/></Scope>", "<Sex> in <Scope>"),
        (ANTS, "</States>", "</States><Mappings/>", "<Mappings>"),
        (ANTS, "<Characters>", "<include/><Characters>", "<include> in <Dataset>"),
        (ANTS, '<State ref="s2"/>', '<State ref="s2"><Modifier ref="not"/></State>', '"not"'),
        (ANTS, "</TaxonNames>", labelled("TaxonName", "t9", "Zus") + "</TaxonNames>", "Zus"),
        (PREFIXES, ">centi<", ">myria<", "unknown prefix"),
        (PREFIXES, 'value="90"', 'value="50"', "matched exactly"),
        (BEETLES, "Ordinal", "Nominal", '"Between"'),
        (BEETLES, "Made-up", "Made-up", "has no bounds"),
    ],
    ids=lambda value: value[:20],
)
def test_what_is_not_honoured_is_named(load, text, old, new, words):
    assert words in warnings_on(load(text, old, new))


@pytest.mark.parametrize(("upper", "warned"), [("0.2", False), ("0.0", True)])
def test_a_rare_state_needs_no_warning_but_one_that_never_occurs_does(load, upper, warned):
    rest = f'<ModifierClass>Frequency</ModifierClass><ProportionRange upperestimate="{upper}"/>'
    concept = f"<DescriptiveConcept><Modifiers>{labelled('Modifier', 'f', 'x', rest)}</Modifiers>"
    concepts = f"<DescriptiveConcepts>{concept}</DescriptiveConcept></DescriptiveConcepts>"
    state = '<State ref="s2"><Modifier ref="f"/></State>'
    kb = load(ANTS, "<Characters>", f"{concepts}<Characters>", '<State ref="s2"/>', state)
    assert bool(kb.doubts) == warned


def test_groups_come_from_the_tree_below_a_root_that_holds_everything(load):
    concepts = "".join(labelled("DescriptiveConcept", n, n) for n in ("Adult", "Wings", "Body"))
    nodes = """<Node id="a"><DescriptiveConcept ref="Adult"/></Node>
        <Node id="w"><Parent ref="a"/><DescriptiveConcept ref="Wings"/></Node>
        <Node id="b"><Parent ref="a"/><DescriptiveConcept ref="Body"/></Node>"""
    for character, parent in (("c1", "w"), ("c2", "w"), ("c3", "b")):
        nodes += f'<CharNode><Parent ref="{parent}"/><Character ref="{character}"/></CharNode>'
    trees = f"<CharacterTrees><CharacterTree><Nodes>{nodes}</Nodes></CharacterTree>"
    new = f"<DescriptiveConcepts>{concepts}</DescriptiveConcepts>{trees}"
    questions = load(BEETLES, "<CharacterTrees>", new).document.questions
    assert [each.group for each in questions.values()] == ["wings", "wings", "body"]


def test_pictures_and_links(load):
    rights = "<IPRStatements><IPRStatement><Label>CC0</Label></IPRStatement></IPRStatements>"
    name = '<Label>Bus alba</Label><MediaObject ref="m1"/></Representation><Links>'
    name += '<Link href="javascript:x"/><Link href="https://example.org/bus"/></Links>'
    old = "<Label>Bus alba</Label></Representation>"
    document = load(ANTS, "<Type>", f"{rights}<Type>", old, name).document
    (picture,) = document.questions["colour"].image
    assert (picture.file, picture.caption, picture.credit) == ("chart.png", "Chart", "CC0")
    taxon = document.classes["bus_alba"]
    assert (taxon.image, taxon.link) == ([picture], "https://example.org/bus")


@pytest.mark.parametrize(
    "address", ["../c.png", "%2e%2e/c.png", "/c.png", "C:\\c.png", "http://a/c"]
)
def test_a_picture_from_elsewhere_is_dropped_and_counted(load, address):
    kb = load(ANTS, "chart.png", address)
    assert kb.document.questions["colour"].image == []
    assert any(note.startswith("Pictures dropped") for note in kb.notes)


def test_a_language_is_chosen_and_its_gaps_are_filled_from_the_own(load):
    kb = load(BEETLES, language="de-AT")
    assert (kb.title, kb.questions["wings"].help) == ("Käfer", "Lift the covers. Gently.")
    with pytest.raises(consult.ConsultError, match="--language one of: en, de"):
        load(BEETLES, language="fr")
