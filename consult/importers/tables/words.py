"""The words that mean something in a table, and quotes, which take that meaning away."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence


def _words(text: str) -> frozenset[str]:
    return frozenset(word.strip() for word in text.split(","))


TICKS = _words("✓, ✔, ✔️, ☑, ✅, √, •, ●")
DASHES = _words("-, --, \u2013, \u2014, \u2212")
YES = TICKS | _words(
    "yes, y, true, t, 1, x, +, present, ja, j, oui, si, sí, sì, sim, tak, да, wahr, vrai, "
    "verdadero, verdadeiro, vero, waar, 是, はい"
)
NO = _words(
    "no, n, false, f, 0, ✗, ✘, ❌, \u00d7, absent, nein, nee, nej, non, não, nao, nie, нет, "
    "falsch, faux, falso, onwaar, 否, いいえ"
)
UNKNOWN = _words(
    "?, ??, *, any, unknown, don't know, don't care, n/a, n/d, n.a., na, nan, null, #n/a, #div/0!, "
    "#value!, #ref!, #name?, #num!, #null!"
)
UNRECORDED = _words(
    "n.d., nd, not known, not tested, no data, not recorded, not determined, undetermined"
)
VARIABLE = UNRECORDED | _words("±, +-, varies, variable, variabel, either")
"""In a column of yes and no, these allow both."""
VARIABLE_SIGNS = _words("v, d, w")
"""So do these, among the plus and minus signs of a laboratory's table."""
OPPOSITES = sorted(
    tuple(pair.split("/"))
    for pair in _words(
        "positive/negative, pos/neg, +ve/-ve, positiv/negativ, positif/négatif, positivo/negativo, "
        "positief/negatief, sensitive/resistant, susceptible/resistant, on/off, pass/fail, "
        "with/without, vorhanden/fehlend, présent/absent, presente/ausente"
    )
)
"""Unlike yes and no, these stay answers to choose."""
_NEGATIONS = ("not ", "no ", "non", "non-", "non ", "un", "in", "im", "ir", "a", "an")
QUALIFIERS = {
    **dict.fromkeys(_words("usually, mostly, typically, normally, generally, meist"), "usually"),
    **dict.fromkeys(_words("almost always, nearly always, meistens, généralement"), "usually"),
    **dict.fromkeys(_words("often, commonly, frequently, oft, souvent"), "often"),
    **dict.fromkeys(_words("sometimes, occasionally, manchmal, parfois"), "sometimes"),
    **dict.fromkeys(_words("rarely, seldom, exceptionally, selten, rarement"), "rarely"),
    **dict.fromkeys(_words("hardly ever, almost never, not usually, not often"), "rarely"),
}
"""Before an answer or in brackets after it, these say how often it holds: each as a sign's word."""
CERTAINTIES = {"immer": "always", "toujours": "always", "nie": "never", "jamais": "never"}
COMMONNESS = {
    **dict.fromkeys(_words("usual, typical, very common, very frequent"), "usually"),
    **dict.fromkeys(_words("common, frequent, häufig, fréquent"), "often"),
    **dict.fromkeys(_words("occasional, possible, less common"), "sometimes"),
    **dict.fromkeys(_words("rare, very rare, uncommon, unusual"), "rarely"),
}
"""These may be answers, as of a plant's abundance. They are chances only in that layout."""
DITTOS = _words("ditto, dito, idem, 〃, as above, see above, same as above")
OTHERWISE = "(otherwise)"

CLASS_HEADERS = (
    _words("class, classes, class name, class label"),
    _words("target, diagnosis, prognosis, verdict, conclusion, species, taxon, disease, fault"),
    _words("name, label"),
)
"""Most telling first."""
SUBJECT_HEADERS = _words(
    "animal, bird, fish, insect, plant, tree, flower, fruit, mushroom, mineral, rock, material, "
    "person, item, object, thing, product, problem, cause, decision, outcome, result, common name, "
    "art, baum, klasse, krankheit, fehler, nom, classe, espèce, maladie, panne, nombre, clase, "
    "especie, enfermedad, nome, espécie, doença, naam, soort"
)
"""These only decide between the first column and the last."""
FEATURE_HEADERS = _words(
    "feature, symptom, sign, finding, trait, attribute, character, characteristic, property, "
    "question, test, tag, symptome, merkmal, merkmale, symptôme, síntoma, sintoma"
)
ANSWER_HEADERS = _words("answer, value, state")
PRIOR_HEADERS = _words(
    "prior, priors, prior probability, probability, prevalence, likelihood, how common, how likely"
)
COUNT_HEADERS = _words("count, counts, frequency, freq, occurrences, cases, rule weight")
ADVICE_HEADERS = _words("advice, remedy, description")
ACTION_HEADERS = _words("fix, repair, solution, action, treatment, recommendation, what to do")
"""These head advice, unless they head the classes or single words."""
FIX_HEADERS = _words("repair, fix, remedy, solution, action, treatment")
"""Beside a column of their costs, these head repairs."""
_ACTION = re.compile(
    r"(?:(?:corrective|remedial|suggested|recommended|possible|proposed|quick|how to) )?"
    rf"({'|'.join(sorted(FIX_HEADERS))})(?:e?s)?"
)
PICTURE_HEADERS = _words("image, images, picture, pictures, photo, photos")
LINK_HEADERS = _words("link, links, url, website, web page")
REMARK_HEADERS = _words(
    "note, notes, comment, comments, remark, remarks, url, image, photo, more info, see also"
)
SERIAL_HEADERS = _words("id, no, nr, number, row, index, unnamed 0, ")
COST_LABELS = _words("cost, costs")
TOTAL_LABELS = _words(
    "total, totals, grand total, sum, summe, gesamt, totale, totaal, итого, 合計, 合计"
)
STATISTIC_LABELS = _words("average, mean, median, min, max, count, percent")
"""These may well be classes, unless they stand below a total."""
LEGEND_LABELS = _words("legend, key, notes, abbreviations, legende, légende, leyenda")


def fold(text: str) -> str:
    """The text as it is compared: letter case and the width of characters aside."""
    return unicodedata.normalize("NFKC", text).casefold()


def unpunctuated(text: str) -> str:
    """The same for "Flat battery." and "flat_battery". Digits, signs and quotes keep theirs."""
    is_name = re.fullmatch(r"[^\W\d_]{2,}(?:[ _-]+[^\W\d_]+)*\.?", text)
    return re.sub(r"[ _.-]", "", fold(text)) if is_name else text


def tidy_name(text: str) -> str:
    """A name that the user gave, as it would stand in a cell."""
    return " ".join(text.split())


def keyword(text: str) -> str:
    """A header or a row's label, as it is looked up in the lists above."""
    return text if is_quoted(text) else " ".join(re.findall(r"[^\W_]+", fold(text)))


def action_word(header: str) -> str:
    """The keyword of a header, which for "Suggested fixes" is "fix"."""
    found = _ACTION.fullmatch(word := keyword(header))
    return found[1] if found else word


def is_feature_header(text: str) -> bool:
    """As in "Symptom", "symptoms" and "Symptom_3"."""
    return keyword(text).rstrip("0123456789 ").removesuffix("s") in FEATURE_HEADERS


def names_classes(header: str) -> bool:
    return any(keyword(header) in names for names in (*CLASS_HEADERS, SUBJECT_HEADERS))


def heads_causes(header: str) -> bool:
    """As "Possible cause" does, in a manual's chart of problems."""
    return keyword(header).endswith(("cause", "causes"))


def are_ids(names: Collection[str]) -> bool:
    """Whether they are many, all different, and numbered, as tickets are."""
    return len(set(names)) == len(names) > 12 and all(name[-1:].isdigit() for name in names)


def is_remark(header: str) -> bool:
    return keyword(header) in REMARK_HEADERS


def is_word(text: str) -> bool:
    """Whether the cell could be a name: it is not blank, yes, no, unknown or a number."""
    folded = fold(text)
    if folded in YES or folded in NO or folded in UNKNOWN:
        return False
    return bool(folded.strip("0123456789 .,;|/%<>=≤≥+-\u2013\u2014\u2212")) and not re.fullmatch(
        r"-?[\d.,]+e[-+]?\d+", folded
    )


def are_opposites(one: str, other: str) -> bool:
    """Of two folded words: yes and no, a known pair, or one and its negation, as "non-motile"."""
    short, long = sorted((one, other), key=len)
    negated = len(short) > 3 and long.endswith(short) and long[: -len(short)] in _NEGATIONS
    pairs = {(one, other), (other, one)}
    # Lone letters and digits are as likely to be codes.
    worded = len(long) > 1 and any(a in YES and b in NO for a, b in pairs)
    return negated or worded or not pairs.isdisjoint([*OPPOSITES, ("y", "n"), ("+", "-")])


def is_quoted(text: str) -> bool:
    return len(text) > 1 and text[0] == text[-1] == '"' and '"' not in text[1:-1].replace('""', "")


def in_quotes(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def unquoted(text: str) -> str:
    return text[1:-1].replace('""', '"') if is_quoted(text) else str(text)


def spellings(texts: Iterable[str]) -> dict[str, str]:
    """Each text's name: the first that differs from it in letter case only, unless it is quoted."""
    first: dict[str, str] = {}
    return {
        text: unquoted(text if is_quoted(text) else first.setdefault(fold(text), text))
        for text in texts
    }


def distinct_names(headers: Sequence[str]) -> list[str]:
    """The headers, with a number after each that repeats an earlier one."""
    taken = {unquoted(header) for header in headers}
    copies: dict[str, int] = defaultdict(int)
    names = []
    for header in headers:
        name = stem = unquoted(header)
        copies[stem] += 1
        while copies[stem] > 1 and (name := f"{stem} ({copies[stem]})") in taken:
            copies[stem] += 1
        taken.add(name)
        names.append(name)
    return names
