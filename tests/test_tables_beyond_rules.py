"""Tables that carry chances, repairs, groups, pictures and links."""

import csv
import re

import pytest

from consult import Consultation, ConsultError, load
from consult.cli import main
from consult.planning.plans.saved import fingerprint
from tests.tables import rows_of, save, save_workbook, verdict_on

GERMS = "germ,a,b,c,d\nX,.99,.01,.01,.99\nY,.99,.99,.01,.99\nZ,.5,.99,.01,.01\n"
PAIRS = "disease,symptom,p\nflu,fever,0.9\nflu,cough,0.6\ncold,cough,0.8\ncold,sneeze,1\n"
FLU = """\
disease,fever,cough,rash,tongue
flu,usually,yes,rarely,"pink, rarely white"
cold,10%,yes,no,pink
measles,yes,sometimes,yes,usually white
"""
LAMP = """\
fault,prior,lit,fix,fix cost (min)
Unplugged,6,no,Plug it in.,1
Fuse,3,no,Change the fuse.,5
Surge,1,no,change the fuse,5
Jam,2,yes,Clear the rollers.,1 h
"""
PARTS = """\
,Leaf,,Flower,,,
species,shape,hairy,colour,petals,image,link
Aus,oval,yes,white,5,aus.png|https://example.org/a.jpg,https://example.org/aus
Bus,round,yes,pink,4,,
Cus,round,no,white,4,../out.png,see the flora
"""


def signs_of(kb):
    return {name: entry.signs for name, entry in kb.document.classes.items()}


def posteriors(kb, answers):
    consultation = Consultation(kb)
    for name, answer in answers.items():
        consultation.volunteer(name, answer)
    return dict(consultation.candidates)


@pytest.mark.parametrize(
    "text",
    [
        GERMS,
        "germ,a,b,c,d\nX,99,1,1,99\nY,99,99,1,99\nZ,50,99,1,1\n",
        "germ;a;b;c;d\nX;99%;1 %;0,01;0,99\nY;0,99;0,99;0,01;0,99\nZ;0,5;0,99;0,01;0,01\n",
    ],
)
def test_a_matrix_of_chances_gives_the_published_posteriors(tmp_path, text):
    kb = load(save(tmp_path, text), layout="chances")
    found = posteriors(kb, {"a": "yes", "b": "yes", "c": "no", "d": "yes"})
    assert found == pytest.approx({"X": 0.00995, "Y": 0.98502, "Z": 0.00503}, abs=1e-5)
    assert not kb.doubts


def test_chances_may_be_transposed(tmp_path):
    turned = "\n".join(map(",".join, zip(*csv.reader(GERMS.splitlines()), strict=True)))
    kb = load(save(tmp_path, turned, "turned.csv"), layout="chances", transpose=True)
    assert signs_of(kb) == signs_of(load(save(tmp_path, GERMS), layout="chances"))


def test_a_blank_chance_is_unknown(tmp_path):
    kb = load(save(tmp_path, "germ,a,b\nX,0.9,0.5\nY,,0.5\n"), layout="chances")
    assert posteriors(kb, {"a": "yes"})["Y"] == pytest.approx(0.5 / 1.4)


def test_a_pair_that_is_left_out_has_no_chance(tmp_path):
    assert signs_of(load(save(tmp_path, PAIRS), layout="chances")) == {
        "flu": {"fever": 0.9, "cough": 0.6, "sneeze": 0},
        "cold": {"fever": 0, "cough": 0.8, "sneeze": 1},
    }


@pytest.mark.parametrize(
    ("text", "place", "cause"),
    [
        (GERMS.replace("Z,.5", "Z,5"), ":4:2:", "too much"),
        (GERMS.replace("Z,.5", "Z,lots"), ":4:2:", "not a chance"),
        (PAIRS + "flu,fever,0.5\n", ":6:3:", "another chance"),
    ],
)
def test_a_bad_chance_is_refused_at_its_cell(tmp_path, text, place, cause):
    with pytest.raises(ConsultError, match=f"{place}.*{cause}"):
        load(save(tmp_path, text), layout="chances")


@pytest.mark.parametrize("name", ["enterobacteria", "vibrio", "symcat-200"])
def test_every_chance_of_a_real_table_is_its_sign(data, name):
    path = data / "chances" / f"{name}.csv"
    header, *rows = csv.reader(path.read_text(encoding="utf-8").splitlines())
    cells = [(r[0], *pair) for r in rows for pair in zip(header[1:], r[1:], strict=True)]
    kb = load(path, layout="chances")
    read = {
        (each, sign): chance
        for each, entry in kb.document.classes.items()
        for rule in entry.rules or [entry]
        for sign, chance in rule.signs.items()
        if chance
    }
    written = rows if len(header) == 3 else cells
    tidy = {(" ".join(c.split()), s.strip()): float(p) for c, s, p in written if p and float(p)}
    assert (read, kb.doubts) == (pytest.approx(tidy), ())


def test_words_and_percentages_among_rules_are_signs(tmp_path):
    kb = load(save(tmp_path, FLU))
    assert signs_of(kb) == {
        "flu": {"fever": 0.9, "rash": 0.05, "tongue": {"pink": 0.95, "white": 0.05}},
        "cold": {"fever": 0.1},
        "measles": {"cough": 0.3, "tongue": {"white": 0.9}},
    }
    odd_flu = {"fever": "no", "cough": "yes", "rash": "yes", "tongue": "white"}
    assert verdict_on(kb, odd_flu) == ("concluded", {"flu"})


@pytest.mark.parametrize(
    "text",
    [
        "name,it\na,never\nb,sometimes\nc,always\n",
        "name,it\na,yes\nb,sometimes\nc,no\n",
        "name,how often\na,usually\nb,rarely\nc,never\n",
        "name,moisture\na,15%\nb,60%\nc,90%\n",
    ],
)
def test_a_scale_or_a_measurement_is_no_chance(tmp_path, text):
    assert not any(signs_of(load(save(tmp_path, text))).values())


@pytest.mark.parametrize("costs", ["fix cost (min)", "Cost of repair (min)", "cost (min)"])
def test_fixes_with_costs_are_tried_until_one_works(tmp_path, costs):
    kb = load(save(tmp_path, LAMP.replace("fix cost (min)", costs)))
    repairs = [(each.cost, each.fixes) for each in kb.document.repairs.values()]
    assert repairs == [(1, ["Unplugged"]), (5, ["Fuse", "Surge"]), (60, ["Jam"])]
    answers = {"lit": "no", "plug_it_in": "no", "change_fuse": "yes"}
    assert verdict_on(kb, answers) == ("fixed", {"Fuse", "Surge"})


def test_one_fix_has_one_cost(tmp_path):
    with pytest.raises(ConsultError, match=r":4:5: .*another cost"):
        load(save(tmp_path, LAMP.replace("fuse,5", "fuse,6")))


def test_advice_groups_and_pictures_leave_the_digest_alone(tmp_path):
    advised = load(save(tmp_path, re.sub(r",[^,]*\n", "\n", LAMP)))
    assert (advised.document.version, advised.classes["Fuse"].advice) == (1, "Change the fuse.")
    bare = load(save(tmp_path, re.sub(r"(,[^,]*){2}\n", "\n", LAMP)))
    assert fingerprint(advised) == fingerprint(bare)
    plain = re.sub(r"(,[^,]*){2}\n", "\n", PARTS.partition("\n")[2])
    assert fingerprint(load(save(tmp_path, PARTS))) == fingerprint(load(save(tmp_path, plain)))


def test_names_above_the_header_are_groups(tmp_path):
    def merge(sheet):
        sheet.merge_cells("B1:C1")
        sheet.merge_cells("D1:E1")

    rows = list(csv.reader(PARTS.splitlines()))
    for path in (save(tmp_path, PARTS), save_workbook(tmp_path, {"key": rows}, change=merge)):
        kb = load(path)
        groups = [each.group for each in kb.document.questions.values()]
        assert groups == ["leaf", "leaf", "flower", "flower"]
        consultation = Consultation(kb)
        consultation.skip("flower")
        assert consultation.question.id in ("shape", "hairy")


@pytest.mark.parametrize("headers", ["image,link", "Bild,Quelle"])
def test_pictures_and_links(tmp_path, headers):
    text = PARTS.replace("image,link", headers).replace("see the flora", "https://example.org/c")
    kb = load(save(tmp_path, text))
    aus, _, cus = kb.document.classes.values()
    assert [each.file for each in aus.image] == ["aus.png", "https://example.org/a.jpg"]
    assert (aus.link, cus.image, len(kb.questions)) == ("https://example.org/aus", [], 4)
    assert any("Pictures dropped" in note for note in kb.notes)


@pytest.mark.parametrize(
    ("text", "layout", "account"),
    [
        (GERMS, "chances", r'a +yes/no; signs from "\.99"'),
        (PAIRS, "chances", r'fever +yes/no.*signs from "90%"'),
        (FLU, "matrix", r'fever +yes/no; signs from "usually", "10%"'),
        (LAMP, "matrix", r"fix +the fixes\n +fix cost \(min\) +the costs"),
        (PARTS, "matrix", r'in the group "Flower"\n +image +the pictures\n +link +the links'),
    ],
)
def test_linked_copied_and_checked(tmp_path, capsys, text, layout, account):
    table = save(tmp_path, text)
    direct = load(table, layout=layout)
    for flags in ([], ["--link"]):
        written = tmp_path / "kb.yaml"
        assert main(["import", str(table), "--layout", layout, "-o", str(written), *flags]) == 0
        kb = load(written)
        assert (fingerprint(kb), rows_of(kb)) == (fingerprint(direct), rows_of(direct))
        assert posteriors(kb, {}) == pytest.approx(posteriors(direct, {}))
    parts = {"groups", "questions", "classes", "repairs"}
    assert kb.document.model_dump(include=parts) == direct.document.model_dump(include=parts)
    capsys.readouterr()
    main(["check", str(written)])
    assert re.search(account, capsys.readouterr().out)


def test_a_linked_file_adds_to_repairs_and_finds_pictures_beside_the_table(tmp_path):
    save(tmp_path, LAMP)
    text = "table: table.csv\nrepairs:\n  plug_it_in: {cost: 2}\n  shop: {cost: 99, fixes: all}\n"
    repairs = load(save(tmp_path, text, "kb.yaml")).document.repairs
    assert [each.cost for each in repairs.values()] == [2, 5, 60, 99]
    (tmp_path / "key").mkdir()
    save(tmp_path / "key", PARTS)
    kb = load(save(tmp_path, "table: key/table.csv\ngroups: {leaf: Foliage}\n", "kb.yaml"))
    assert kb.document.classes["Aus"].image[0].file == "key/aus.png"
    assert kb.document.groups["leaf"].label == "Foliage"
