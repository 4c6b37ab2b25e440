"""Warnings about whatever in a data set could change a verdict, and is not read."""

from consult.errors import listed, quoted
from consult.importers.keys.model import UNREAD, Key
from consult.importers.keys.sdd.text import Texts
from consult.importers.xml_reader import Element

_CODED = "CodedDescriptions/CodedDescription"
_CELLS = f"{_CODED}/SummaryData/*"
_NODES = "CharacterTrees/CharacterTree/Nodes/*"

_ANYWHERE = """Representation Links Link RevisionData IPRStatements Note Annotation Ratings
    MediaObject NaturalLanguage Citation Citations CustomExtensions Extensions NextVersion"""
_KNOWN = {
    "": """Characters CharacterTrees CodedDescriptions DescriptiveConcepts TaxonNames
        TaxonHierarchies MediaObjects Agents Publications Specimens GeographicAreas Geolocalisations
        Audiences Scope NaturalLanguageDescriptions IdentificationKeys""",
    "Characters": "CategoricalCharacter QuantitativeCharacter TextCharacter SequenceCharacter",
    "Characters/CategoricalCharacter": "States Assumptions",
    "Characters/QuantitativeCharacter": "MeasurementUnit Default Assumptions RecommendedMeasures",
    "DescriptiveConcepts/*": "ConceptStates Modifiers RecommendedMeasures",
    _NODES: """Parent Character DescriptiveConcept DependencyRules RecommendedMeasures
        RecommendedModifiers""",
    f"{_NODES}/DependencyRules": "InapplicableIf OnlyApplicableIf",
    f"{_NODES}/DependencyRules/*": "State",
    _CODED: "Scope SummaryData",
    f"{_CODED}/Scope": "TaxonName Specimen",
    f"{_CODED}/SummaryData": "Categorical Quantitative TextChar Sequence",
    f"{_CODED}/SummaryData/Categorical": "State Status Modifier BasedOnSample",
    f"{_CODED}/SummaryData/Quantitative": """Measure PMeasure MeasurementUnitPrefix Status Modifier
        BasedOnSample""",
}
"""By path: the children that are read, or that have no bearing on a verdict."""

_REMEDIES = {
    "SampleData": "Only summary data counts. Summarise the samples in the key.",
    "Mappings": "Nothing is worked out from another character. Score both in the key.",
    "Scope": "The description is taken to hold for the whole taxon. Describe the other forms too.",
}
_SKIPPED = {
    "IdentificationKeys/*": "Branching keys skipped",
    "NaturalLanguageDescriptions/*": "Descriptions in prose skipped",
    f"{_CELLS}/Note": "Notes on cells skipped",
    f"{_CELLS}/MediaObject": "Pictures of single cells skipped",
    f"{_CELLS}/State/Modifier": 'Modifiers such as "rarely" dropped, and their states kept',
}


def report_unread(root: Element, dataset: Element, texts: Texts, key: Key) -> None:
    """Count what is harmless to skip, and warn of the rest."""
    key.tally["Other data sets skipped"] += len(root.all("Dataset")) - 1
    for path, words in _SKIPPED.items():
        key.tally[words] += len(dataset.nodes(path))
    for path, names in _KNOWN.items():
        known = {*names.split(), *_ANYWHERE.split()}
        for parent, child in dataset.unexpected(path, known):
            remedy = _REMEDIES.get(child.name) or _REMEDIES.get(parent)
            remedy = remedy or "Check that the key is complete without it."
            key.doubt(UNREAD, f"<{child.name}> in <{parent}> is not read.", remedy, child)
    _report_modifiers(root, dataset, texts, key)


def _report_modifiers(root: Element, dataset: Element, texts: Texts, key: Key) -> None:
    """A rare state is still a state. One with "not", "perhaps" or "about" may be another."""
    definitions = root.all("Dataset/DescriptiveConcepts/*/Modifiers/Modifier")
    labels = {each.get("id"): texts.label(each) for each in definitions}
    harmless = {each.get("id") for each in definitions if _only_weighs(each)}
    uses = dataset.all(f"{_CELLS}/State/Modifier") + dataset.all(f"{_CELLS}/Modifier")
    uses = [use for use in uses if use.get("ref") not in harmless or _is_zero(use.get("upper"))]
    if uses:
        names = dict.fromkeys(quoted(labels.get(use.get("ref")) or use.get("ref")) for use in uses)
        summary = f"values are read without their modifiers: {listed(list(names), 5)}."
        remedy = "Where one denies or doubts its value, score the values that the taxon may have."
        key.doubt(UNREAD, summary, remedy, uses[0])


def _only_weighs(modifier: Element) -> bool:
    never = any(_is_zero(each.get("upperestimate")) for each in modifier.all("ProportionRange"))
    kind = modifier.text_at("ModifierClass")
    return kind == "TreatAsMisinterpretation" or (kind == "Frequency" and not never)


def _is_zero(number: str) -> bool:
    return bool(number) and not number.strip("0. ")
