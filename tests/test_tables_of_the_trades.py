"""Fault charts, laboratory tables and field guides, kept as their trades keep them."""

import pytest

from consult import ConsultError, load
from consult.exporters.table import to_csv
from tests.tables import cells_of, following_advice, priors_of, rows_of, save, save_workbook

CHANCES = {
    "glossed": ("germ,a,b\nX,+ (90),- (5)\nY,V (30),V (60)\n", [0.9, 0.05, 0.3, 0.6]),
    "tallied": ("germ,a,b\nX,18/20,1 in 20\nY,3 of 10,6/10\n", [0.9, 0.05, 0.3, 0.6]),
    "worded": ("name,a,b\nX,Usual,Rare\nY,Occasional,Common\n", [0.9, 0.05, 0.3, 0.6]),
    "with gaps": ("germ,a,b,c\nX,99,0,ND\nY,1,95,v\nZ,0,0,100\n", [0.99, 0, 0.01, 0.95, 0, 0, 1]),
    "under a condition": ("germ,4 °C,42 °C\nX,99,0\nY,1,95\n", [0.99, 0, 0.01, 0.95]),
    "among yeses": ("name,a,b,c\nX,yes,no,0.9\nY,no,no,0.1\n", [1, 0, 0.9, 0, 0, 0.1]),
    "listed in words": (
        "disease,symptom,how often\nX,a,usually\nX,b,rarely\nY,b,often\n",
        [0.9, 0.05, 0, 0.6],
    ),
    "listed as if priors": (
        "disease,symptom,probability\nX,a,0.9\nX,b,0.05\nY,b,0.6\n",
        [0.9, 0.05, 0, 0.6],
    ),
    "listed in bands": (
        "disease,sign,band\nX,a,Very frequent (99-80%)\nX,b,Rare (<4-1%)\nY,b,Obligate (100%)\n",
        [0.895, 0.025, 0, 1],
    ),
}


def chances_of(kb):
    return [chance for each in kb.document.classes.values() for chance in each.signs.values()]


@pytest.mark.parametrize("kind", CHANCES)
def test_chances_are_doubted_and_the_remedy_reads_them(tmp_path, kind):
    text, meant = CHANCES[kind]
    path = save(tmp_path, text)
    assert load(path).doubts[0].code == "chances"
    kb = following_advice(path)
    assert (chances_of(kb), kb.doubts) == (meant, ())


def test_ranges_and_measurements_among_chances(tmp_path):
    text = "name,itch,heat (°C),age\nX,5-15%,38-40,< 6 years\nY,> 90%,36-38,2-<80 years\n"
    kb = load(save(tmp_path, text), layout="chances")
    assert [each.kind for each in kb.questions.values()] == ["yes/no", "number", "number"]
    assert chances_of(kb)[:4] == [0.1, {"38..40": 1}, {"< 6": 1}, 0.95]


def test_a_list_of_chances_may_give_priors(tmp_path):
    text = "disease,prior,symptom,p\nflu,2,fever,0.9\n,,cough,0.6\ncold,8,cough,0.8\n"
    assert priors_of(load(save(tmp_path, text), layout="chances")) == {"flu": 2, "cold": 8}


@pytest.mark.parametrize(
    "text",
    [
        "germ,No. of strains,a\nX,40,98\nY,88,1\n",
        "germ,legs,a\nX,4,98\nY,6,1\n",
        "disease,symptom,count\nflu,fever,45\nflu,cough,30\ncold,cough,64\n",
    ],
)
def test_counts_that_pass_for_percentages_are_doubted(tmp_path, text):
    (doubt,) = load(save(tmp_path, text), layout="chances").doubts
    assert "may be counts" in doubt.summary
    header, _, body = text.partition("\n")
    marked = f"{header.replace(',', ' %,')} %\n{body}"
    assert not load(save(tmp_path, marked), layout="chances").doubts


@pytest.mark.parametrize("row", ["flu.,rash,0.1", "cold,sore_throat,0.5"])
def test_a_second_spelling_in_a_list_is_doubted(tmp_path, row):
    text = f"disease,symptom,p\nflu,sore throat,0.9\nflu,cough,0.6\ncold,cough,0.8\n{row}\n"
    (doubt,) = load(save(tmp_path, text), layout="chances").doubts
    assert doubt.code == "similar_answers"


def test_a_figure_that_contradicts_its_sign_is_refused(tmp_path):
    with pytest.raises(ConsultError, match=r':3:2: .*"- \(98\)" is not a chance'):
        load(save(tmp_path, "germ,a\nX,+ (95)\nY,- (98)\nZ,+ (80)\n"), layout="chances")


@pytest.mark.parametrize(
    ("cell", "chance"),
    [
        ("Almost always", 0.9),
        ("Usually (high)", 0.9),
        ("Yes - often", 0.6),
        ("Usually no", 0.1),
        ("Hardly ever", 0.05),
        ("meistens", 0.9),
    ],
)
def test_ways_to_say_how_often(tmp_path, cell, chance):
    kb = load(save(tmp_path, f"name,it\na,{cell}\nb,yes\nc,no\n"))
    assert kb.document.classes["a"].signs == {"it": chance}


def test_costs_as_a_workshop_writes_them(tmp_path):
    text = (
        "Fault,How common,Noise,Corrective action,Cost of repair\n"
        'Motor,1,no,Replace the motor,"£1,210"\n'
        "Filter,9,no,Clean it,free\nBelt,3,yes,Fit one,£20-40\n"
    )
    kb = load(save(tmp_path, text))
    assert [each.cost for each in kb.document.repairs.values()] == [1210, 0, 30]
    assert (list(priors_of(kb).values()), kb.doubts) == ([1, 9, 3], ())
    with pytest.raises(ConsultError, match=r":3:4: .*is no fix"):
        load(save(tmp_path, text.replace("Clean it", "Ditto")))


def test_a_header_of_cells_merged_both_ways(tmp_path):
    def merge(sheet):
        for cells in ("A1:A3", "B1:C1", "D1:D3"):
            sheet.merge_cells(cells)

    text = "Tree,Leaf,,Bark\n,length,shape,\n,cm,,\nOak,5-9,lobed,rough\nYew,1-3,needle,flaky\n"
    kb = load(save_workbook(tmp_path, {"key": cells_of(text)}, change=merge))
    assert rows_of(kb)["Oak"] == [{"length": "5..9 cm", "shape": "lobed", "Bark": "rough"}]
    assert [each.group for each in kb.document.questions.values()] == ["leaf", "leaf", None]


def test_a_title_and_a_date_are_no_groups(tmp_path):
    text = (
        "Sedges,,,March 2021,\nname,stem,width,beak,wet\na,sharp,2-3,no,yes\nb,blunt,2-4,yes,no\n"
    )
    kb = load(save(tmp_path, text))
    assert (len(kb.questions), kb.document.groups) == (4, {})


@pytest.mark.parametrize(
    "form", ["https://{}", "{}", "[see](https://{})", '=HYPERLINK("https://{}")']
)
def test_addresses_and_what_goes_with_a_picture(tmp_path, form):
    rows = [
        f"{name}\t{size}\t{form.format(f'example.org/i?{name}')}\tAt rest\t{size} museum\t"
        f"{form.format(f'example.org/{name}')}\n"
        for name, size in (("wren", "small"), ("crow", "large"))
    ]
    kb = load(save(tmp_path, "Bird\tSize\tImage URL\tCaption\tCredit\tWiki\n" + "".join(rows)))
    wren = kb.document.classes["wren"]
    assert (list(kb.questions), wren.link) == (["Size"], "https://example.org/wren")
    assert [(each.file, each.caption, each.credit) for each in wren.image] == [
        ("https://example.org/i?wren", "At rest", "small museum")
    ]


@pytest.mark.parametrize(
    "answers", [["no", "rarely", "usually"], ["a.png", "b.png"], ["www.a.org", "www.b.org"]]
)
def test_an_export_is_not_mistaken_for_any_of_this(tmp_path, answers):
    classes = {f"c{n}": {"when": {"it": answer}} for n, answer in enumerate(answers)}
    kb = load({"questions": {"it": {"answers": answers}}, "classes": classes})
    assert rows_of(load(save(tmp_path, to_csv(kb)[0]))) == rows_of(kb)
