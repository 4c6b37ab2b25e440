"""What the cells, columns and layouts of a table mean."""

import pytest

from consult import ConsultError, load
from tests.tables import BIRDS, priors_of, rows_of, save


@pytest.fixture
def read(tmp_path):
    return lambda text, **reading: load(save(tmp_path, text), **reading)


@pytest.fixture
def column(read):
    """The kind of a question with these cells, and what each of them allows."""

    def meaning(cells, **reading):
        lines = [f"c{n}\t{cell}" for n, cell in enumerate(cells)]
        kb = read("\n".join(["class\tq", *lines]), **reading)
        return kb.questions["q"].kind, [rows[0].get("q") for rows in rows_of(kb).values()]

    return meaning


def test_a_row_per_class(read):
    kb = read(BIRDS)
    assert rows_of(kb) == {
        "Émeu": [{"flies": "no", "colour": "brown", "length": "150.5..190"}],
        "Robin": [{"flies": "yes", "colour": "brown or red", "length": "12.5..14"}],
        "Crow": [{"flies": "yes", "colour": "black", "length": "45..50"}],
        "Hen": [{"length": "40..60"}],
    }
    assert priors_of(kb) == {"Émeu": 3, "Robin": 1200, "Crow": 10, "Hen": 7}
    assert '4 classes in "bird", and 3 questions' in kb.notes[0]


@pytest.mark.parametrize(
    "cells",
    ["yes no", "Y n", "TRUE False", "1 0", "1.0 0.0", "t f", "+ -", "x -", "✓ x", "ja nein",
     "Oui Non", "present absent", "x "],
)  # fmt: skip
def test_spellings_of_yes_and_no(column, cells):
    assert column(cells.split(" ")) == ("yes/no", ["yes", "no"])


@pytest.mark.parametrize(
    ("cells", "kind", "meanings"),
    [
        (["Y", "", "?"], "yes/no", ["yes", "no", None]),
        (["yes", "no", "", "-", "n/a", "yes/no"], "yes/no", ["yes", "no", *[None] * 4]),
        (["x", "y"], "choice", ["x", "y"]),
        (["Red", "red ", "blue"], "choice", ["Red", "Red", "blue"]),
        (["a;b", "b, c", "a|?"], "choice", ["a or b", "b or c", None]),
        (["a or b", "c/b"], "choice", ["a or b", "b or c"]),
        (["flat, with a rim", "domed"], "choice", ["flat, with a rim", "domed"]),
        (["dark red, blue", "blue", "tan"], "choice", ["dark red or blue", "blue", "tan"]),
        (["1/2", "3/4"], "choice", ["1/2", "3/4"]),
        (["2", "4.0", "5more", "2, 4"], "choice", ["2", "4", "5more", "2 or 4"]),
        (["2,4,6", "2,4", "8"], "choice", ["2 or 4 or 6", "2 or 4", "8"]),
        (["1-3", "5 to 6", "8\N{EN DASH}9", "60+"], "number", ["1..3", "5..6", "8..9", ">= 60"]),
        (["-5--3", "≤ -10", "1e3"], "number", ["-5..-3", "<= -10", "1000"]),
        (["> 1 and < 2", "3|70"], "number", ["> 1 and < 2", "3 or 70"]),
        (["1,5", "2.000", "1 234,5"], "number", ["1.5", "2000", "1234.5"]),
        (["1.5", "2,000"], "number", ["1.5", "2000"]),
        (["10-20 cm", "35cm"], "number", ["10..20 cm", "35 cm"]),
        (["010", "10", "700"], "choice", ["010", "10", "700"]),
        (["none", "missing"], "choice", ["none", "missing"]),
    ],
)  # fmt: skip
def test_cells(column, cells, kind, meanings):
    assert column(cells) == (kind, meanings)


def test_a_blank_is_not_no_in_a_table_that_has_both(read):
    rows = rows_of(read("class,a,b\np,1,1\nq,0,\nr,,\n"))
    assert rows["q"] == [{"a": "no"}]
    rows = rows_of(read("class,a,b\np,1,1\nq,0,\nr,1,\n"))
    assert rows["q"] == [{"a": "no", "b": "no"}]


def test_a_mark_that_could_mean_two_things_needs_the_flag(column):
    with pytest.raises(ConsultError, match=r"table.csv:2:2: .*1,250.*--decimal"):
        column(["1,250", "300"])
    assert column(["1,250", "300"], decimal="point")[1] == ["1250", "300"]
    assert column(["1,250", "300"], decimal="comma")[1] == ["1.25", "300"]


def test_rows_of_cases_become_weights_and_priors(read):
    kb = read("a,b,class\n1,0,x\n1,0,x\n1,1,X\n0,0,z\n")
    assert priors_of(kb) == {"x": 3, "z": 1}
    assert [rule.weight for rule in kb.classes["x"].rules] == [2, 1]


def test_counts_priors_and_costs(read):
    kb = read("a,weight,count,class\n2.5,,,Cost\n1,30,4,p\n0,30,1,p\n0,50,2,q\n")
    assert priors_of(kb) == {"p": 5, "q": 2}
    assert {name: q.cost for name, q in kb.questions.items()} == {"a": 2.5, "weight": 1}
    kb = read("class,prior,a\np,30%,1\np,30%,0\nq,10%,0\nr,,1\n")
    assert priors_of(kb) == {"p": 30, "q": 10, "r": 20}


def test_columns_that_are_no_questions(read):
    kb = read("id,gadget,hot,notes,advice,spare\n1,oven,y,old,Let it cool.,\n2,fridge,n,new,,\n")
    assert list(kb.questions) == ["hot"]
    assert kb.classes["oven"].advice == "Let it cool."
    assert all(name in " ".join(kb.notes) for name in ('"id"', '"notes"', '"spare"'))


def test_the_names_of_cases_are_not_asked_for(read):
    rows = [f"pet {n},{n % 2},{'cat' if n % 2 else 'dog'}" for n in range(20)]
    assert list(read("\n".join(["name,purrs,class", *rows])).questions) == ["purrs"]


@pytest.mark.parametrize(
    "text",
    [
        "gadget,a,b\noven,1,0\nfridge,0,0\n",
        "a,b,gadget\n1,0,oven\n0,0,fridge\n0,1,fridge\n",
        "a,Diagnosis,b\nhot,oven,big\ncold,fridge,small\n",
        "gadget,a,finish\noven,1,steel\nfridge,0,steel\n",
        ",a,finish\noven,1,steel\nfridge,0,white\n",
        "gadget,a,finish\ncost,2,3\noven,1,steel\nfridge,0,white\n",
    ],
)
def test_the_class_column_is_found(read, text):
    assert list(read(text).classes) == ["oven", "fridge"]


def test_an_unclear_class_column_needs_the_flag(read):
    text = "gadget,a,finish\noven,1,steel\nfridge,0,white\n"
    with pytest.raises(ConsultError, match="--class-column"):
        read(text)
    assert list(read(text, class_column=" FINISH").classes) == ["steel", "white"]
    assert list(read(text, class_column="1").classes) == ["oven", "fridge"]
    with pytest.raises(ConsultError, match='Did you mean "gadget"'):
        read(text, class_column="gaget")


def test_classes_as_columns(read):
    text = (
        "My table\nquestion,oven,fridge,cost\nhot,yes,no,2\nwatts,900..3000,< 300,5\nprior,1,4,\n"
    )
    with pytest.raises(ConsultError, match="--transpose"):
        read(text)
    kb = read(text, transpose=True)
    assert rows_of(kb)["fridge"] == [{"hot": "no", "watts": "< 300"}]
    assert (priors_of(kb), kb.questions["watts"].cost) == ({"oven": 1, "fridge": 4}, 5)
    with pytest.raises(ConsultError, match=r"table.csv:4:3: .*about 300"):
        read(text.replace("< 300", "about 300"), transpose=True)


@pytest.mark.parametrize(
    "text",
    [
        "soup,leek,salt\nstew,beef,Leek, salt\ncake,egg\n",
        "Our menu\n\nsoup,leek,salt,\nstew,beef,leek,salt\ncake,egg,,\n",
        "Dish,Part 1,Part 2,Part 3\nsoup,leek,salt,\nstew,beef,leek,salt\ncake,egg,,\n",
        'dish,features\nsoup,"leek, salt"\nstew,beef;leek;salt\ncake,egg\n',
        "dish,part\nsoup,leek\n,salt\nstew,beef\n,leek\n\n,salt\ncake,egg\n",
        "Menu,,\ndish,part,notes\nsoup,leek,ok\n,salt,ok\nstew,beef,\n,leek,\n,salt,\ncake,egg,\n",
        "feature,dish\nleek,soup\nsalt,soup\nbeef,stew\nleek,stew\nsalt,stew\negg,cake\n",
    ],
)
def test_layouts_that_list_what_is_present(read, text):
    rows = rows_of(read(text))
    assert {name: {q for q, a in row.items() if a == "yes"} for name, (row,) in rows.items()} == {
        "soup": {"leek", "salt"},
        "stew": {"beef", "leek", "salt"},
        "cake": {"egg"},
    }
    assert rows["cake"][0]["salt"] == "no"


def test_the_long_form_with_counts_or_answers(read):
    kb = read("dish,orders,part\nsoup,12,leek\n,,salt\ncake,3,egg\n,,salt\n")
    assert priors_of(kb) == {"soup": 12, "cake": 3}
    kb = read("dish,question,answer\nsoup,hot,yes\nsoup,base,leek\nsoup,base,pea\ncake,base,egg\n")
    assert rows_of(kb) == {
        "soup": [{"hot": "yes", "base": "leek or pea"}],
        "cake": [{"base": "egg"}],
    }


def test_an_unclear_layout_needs_the_flag(read):
    text = "dish,part\nsoup,leek\nsoup,salt\ncake,egg\n"
    with pytest.raises(ConsultError, match="--layout"):
        read(text)
    assert list(read(text, layout="long").questions) == ["leek", "salt", "egg"]
    assert list(read(text, layout="matrix", class_column="dish").questions) == ["part"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("class,a\n", r":1: .*no row below"),
        ("oven,1,0\nfridge,0,0\nlamp,1,1\n", r":1: this row reads like data"),
        ("sky,air,play\nsun,hot,no\nrain,mild,yes\nrain,cool,no\n", "--class-column"),
        ("one\ntwo\nthree\n", "a column for each question"),
        ("class,a,b\np,1,0\nq,red,brown,0\n", r":3: this row has 4 cells"),
        ("class,a,b,\np,1,0,\nq,red,brown,0,\n", r":3: this row has 5 cells"),
        ('class,a\np,"red\nq,blue\n', r":2: a quote opens"),
        ('class,a\np,"red\nq,"blue"\nr,tan\n', r":2: a quote opens"),
        ("class,a\np,1\n,0\nr,1\n", r":3:1: this row has no class"),
        ("class,a\np,1.5\nq,2.5\nr,about 3\n", r':4:2: .*"about 3" is no number'),
        ("class,a\np,9..3\nq,1..2\n", r':2:2: .*"9..3" is no number'),
        ("class,a\np,5 mm\nq,2 kg\n", r":3:2: .*units differ"),
        ('class,a\np,2\nq,4\nr,"2,4"\n', r":4:2: .*one number or two answers"),
        ("class,prior,a\np,-1,y\nq,2,n\n", r":2:2: .*is no prior"),
        ("class,a,b\ncost,1,dear\np,y,n\nq,n,y\n", r":2:3: .*is no prior, count or cost"),
    ],
)
def test_faults_are_placed_and_explained(read, text, message):
    with pytest.raises(ConsultError, match=message):
        read(text)
