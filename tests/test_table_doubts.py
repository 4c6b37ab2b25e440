"""What a table's reader doubts, and that the remedy which it offers settles each doubt."""

import re
import shlex

import pytest

from consult import ConsultError, load
from consult.cli import main
from tests.tables import following_advice, rows_of, save


def column(*cells):
    return "name,it\n" + "".join(f'c{n},"{cell}"\n' for n, cell in enumerate(cells))


def cells_read(folder, *cells):
    rows = rows_of(load(save(folder, column(*cells))))
    return [each[0].get("it", "any") for each in rows.values()]


@pytest.mark.parametrize(
    ("cells", "meant"),
    [
        (["Positive", "Negative", "Variable"], ["Positive", "Negative", "any"]),
        (["pos", "neg", "V"], ["pos", "neg", "any"]),
        (["0", "01", "1", "2"], ["0", "0 or 1", "1", "2"]),
        (["neg", "variable"], ["neg", "any"]),
        (["motile", "non-motile", "varies"], ["motile", "non-motile", "any"]),
        (["fixed", "variable"], ["fixed", "variable"]),
        (["[a b, c]", "{c}", "['d', 'a b']"], ["a b or c", "c", "a b or d"]),
        (["0", "{12}", "1", "0&2"], ["0", "1 or 2", "1", "0 or 2"]),
        (["pale red, rarely blue", "green"], ["pale red or blue", "green"]),
        (["red (sometimes blue)", "green"], ["red or blue", "green"]),
        (["usually red", "red", "blue"], ["any", "red", "blue"]),
        (["rarely seen", "often seen"], ["rarely seen", "often seen"]),
        (["red", "red, blue.", "blue", "green"], ["red", "red or blue", "blue", "green"]),
        (["yes.", "no"], ["yes", "no"]),
    ],
)
def test_cells_that_need_no_doubt(tmp_path, cells, meant):
    assert cells_read(tmp_path, *cells) == meant
    assert not load(tmp_path / "table.csv").doubts


DOUBTFUL = {
    "unread_numbers": column("35//37", "20//30", "1//45"),
    "unread_numbers among words": column("3 x 5", "2 x 10", "many"),
    "unread_cell": column("5-6", "2025-06-07", "7-9"),
    "unread_cell of words": column("[jan-mar]", "may", "june"),
    "unread_cell that varies": column("red", "blue", "variable"),
    "third_answer": column("yes", "no", "weak"),
    "third_answer in Finnish": "name,a,b,c\nx,on,ei,on\ny,ei,on,ei\nz,ehkä,ei,ei\n",
    "third_answer that is a hedge": column("usually", "mild", "severe"),
    "third_answer beside no": column("common", "no", "rare"),
    "unread_cell that repeats": column("red", "ditto", "blue"),
    "about_the_fix": "fault,lit,fix,minutes\na,no,Plug it in,1\nb,yes,Clear it out,5-10\n",
    "about_the_fix in words": "fault,lit,fix 1\na,no,Plug it in\nb,yes,Clear it out\n",
    "merged_classes by cause": "problem,likely cause,lit\ncold,fuse,no\nloud,air,yes\n",
    "overlapping_answers": column("red", "brown", "red to brown"),
    "overlapping_answers that span": column("May-July", "June"),
    "overlapping_answers in lists": column("red + white", "blue + white", "green"),
    "overlapping_answers of letters": column("a", "b", "ab"),
    "split_question by letter": "name,it_a,it_b,n\na,red,blue,1\nb,blue,,2\nc,grey,red,3\n",
    "merged_classes by rank": "name,class,wings\nAnt,insect,no\nBat,mammal,yes\n",
    "similar_answers": column("metallic", "metalic", "dull"),
    "similar_answers when joined": "name,it1,it2,n\na,metallic,dull,1\nb,dull,,2\nc,metalic,,3\n",
    "split_question": "name,colour 1,colour 2\na,red,blue\nb,blue,green\n",
    "split_question of bounds": "name,lower size,upper size\na,1.5,2\nb,3,4.5\n",
    "split_question in Finnish": "name,koko ala,koko ylä\n"
    + "".join(f"c{n},{n}.5,{n + n % 2}.5\n" for n in range(6)),
    "names_the_class": "name,key,wings\na,XK1001,yes\nb,XK1002,no\nc,XK1007,no\n",
    "merged_classes": "name,class,wings\nAnt,insect,no\nBee,insect,yes\nBat,mammal,yes\n",
    "merged_classes by epithet": "suku,species,it\nAus,alba,a\nAus,rubra,b\nBus,alba,b\n",
    "transposed": "id,osa,A,B,C\nx,koko,1-2,4-6,1-5\nx,väri,red,tan,red\nx,pää,big,big,flat\n",
}


@pytest.mark.parametrize("kind", DOUBTFUL)
def test_each_doubt_has_a_cell_and_a_remedy_that_settles_it(tmp_path, kind):
    path = save(tmp_path, DOUBTFUL[kind])
    (doubt,) = load(path).doubts
    assert doubt.code == kind.split()[0]
    assert doubt.line and doubt.column
    assert not following_advice(path).doubts


@pytest.mark.parametrize("kind", ["third_answer", "split_question", "names_the_class"])
def test_keep_leaves_the_reading_and_silences_the_doubt(tmp_path, kind):
    plain = load(save(tmp_path, DOUBTFUL[kind]))
    header = next(iter(plain.questions))
    kept = load(
        save(
            tmp_path, f"table: {{file: table.csv, columns: {{{header}: {{keep: yes}}}}}}", "k.yaml"
        )
    )
    assert (kept.doubts, rows_of(kept)) == ((), rows_of(plain))
    assert not any(question.ask_last for question in kept.questions.values())


@pytest.mark.parametrize(
    "text",
    [
        "name,it,size,legs\nAnt,red,1,6\nBee,red,2,6\nCat,blue,3,4,a,b,c,d,e\nDog,red,4,4,f,g,h,i,j\n",
        "name,it,size,legs\nAnt,red,1,6,a,b,c,d,e\nBee,red,2,6\nCat,blue,3,4,f,g,h,i,j\nDog,red,4,4\n",
    ],
)
def test_remarks_in_the_margin_do_not_move_the_header(tmp_path, text):
    padded = "".join(line + "," * (8 - line.count(",")) + "\n" for line in text.splitlines())
    assert list(load(save(tmp_path, padded)).classes) == ["Ant", "Bee", "Cat", "Dog"]


def test_a_dropped_row_that_may_be_a_class_is_doubted(tmp_path):
    text = "name,a,b\nAnt,,\nBee,yes,no\nCat,,\nDog,no,yes\n"
    (doubt,) = load(save(tmp_path, text)).doubts
    assert (doubt.code, doubt.line) == ("dropped_rows", 2)
    assert not load(save(tmp_path, text.replace("t,,", "t:,,"))).doubts


def test_check_says_how_each_column_was_read(tmp_path, capsys):
    text = "name,notes,wings,sizeLow,sizeHigh,x\nAnt,busy,Y,1,2.5,a\nBee,,,3,4,b\n"
    main(["check", str(save(tmp_path, text)), "--ignore", "x"])
    lines = dict(re.findall(r"^  (\S+) +(.+)", capsys.readouterr().out, re.MULTILINE))
    assert lines["notes"] == "left out, as holding remarks"
    assert lines["wings"] == 'yes/no: "Y" is yes; a blank is no'
    assert lines["sizeLow"] == lines["sizeHigh"] == 'a part of "size"'
    assert lines["x"] == "ignored"


@pytest.mark.parametrize("name", ["a b", "#ref", "-x", 'say "hi"', "$5"])
def test_a_flag_in_a_remedy_can_be_pasted(tmp_path, name):
    header = name.replace('"', '""')
    path = save(tmp_path, DOUBTFUL["names_the_class"].replace("key", f'"{header}"'))
    flags = re.search(r"give (.+?)\. If", load(path).doubts[0].remedy)[1]
    assert main(["check", str(path), "--strict", *shlex.split(flags)]) in (0, 1)
    assert list(following_advice(path).questions) == ["wings"]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("key.csv", "lead,text,go to\n1a,Wings,2\n1b,None,Ant\n2a,Spotted,Bee\n2b,Clear,Fly\n"),
        ("key.csv", "no,text,result\n1,Wings,go to 2\n,None,Ant\n2,Spotted,Bee\n,Clear,Fly\n"),
        (
            "key.txt",
            "1a. Wings, two ... 2\n1b. None ... Ant\n2a. Spots ... Bee\n2b. Clear ... Fly\n",
        ),
    ],
)
def test_a_dichotomous_key_is_refused_by_name(tmp_path, name, text):
    with pytest.raises(ConsultError, match="dichotomous key"):
        load(save(tmp_path, text, name))


def test_the_clean_tables_are_quiet(data):
    saved = data / "tables" / "as_saved"
    paths = [*data.glob("tables/uci/*"), *(p for s in "dfm" for p in saved.glob(f"{s}[ia]*"))]
    clean = [path for path in paths if not path.name.startswith("minerals")]
    assert len(clean) == 12
    assert [(path.name, doubt) for path in clean for doubt in load(path).doubts] == []


def test_numbered_columns_are_joined_in_any_order(tmp_path):
    kb = load(save(tmp_path, "name,n,it2,it1\nAnt,1,blue,red\nBee,2,,blue\nCat,3,,grey\n"))
    assert [rows[0]["it"] for rows in rows_of(kb).values()] == ["red or blue", "blue", "grey"]
