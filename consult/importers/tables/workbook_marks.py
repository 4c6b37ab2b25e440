"""Marks the cells of an XLSX or ODS file that calamine would misread.

Calamine gives 0.15 for a cell that shows 15%, and a blank for one that shows #N/A. So it gets a
copy of the workbook in which such cells hold a marked text.
"""

import io
import re
from functools import partial
from html import unescape
from zipfile import ZIP_DEFLATED, ZipFile

from consult.importers.tables.workbook_worker import NO_VALUE, PERCENTAGE, shows_percent

_NO_VALUE, _PERCENTAGE = NO_VALUE.encode(), PERCENTAGE.encode()
_BUILT_IN_PERCENTS = {b"9": True, b"10": True}
_XLSX_CELL = re.compile(
    rb"<(?P<ns>\w{1,20}:|)c(?P<attributes>(?:\s[^<>]*)?)(?<!/)>\s*"
    rb"(?P<formula><(?P=ns)f\b[^<>]*+(?:(?<=/)>|>[^<]*+</(?P=ns)f>)\s*)?"
    rb"(?:<(?P=ns)v>(?P<value>[^<]*+)</(?P=ns)v>\s*|<(?P=ns)v ?/>\s*)?</(?P=ns)c>"
)
_XLSX_NO_VALUE = re.compile(rb"""t=["']e["']|(?:f>|/>)\s*(?:<[\w:]*v ?/>|<[\w:]*v></|</[\w:]*c>)""")
_ODS_CELL = re.compile(rb'<table:table-cell\s[^<>]*?value-type="(?:percentage|error)"[^<>]*+>')


def marked(archive: ZipFile) -> bytes | None:
    """The copy, or None if no cell needs a mark."""
    parts = {
        part.filename: archive.open(part).read(part.file_size)
        for part in archive.infolist()
        if part.compress_type <= ZIP_DEFLATED and not re.search("media/|Pictures/", part.filename)
    }
    styles = _percent_styles(parts.get("xl/styles.xml", b""))
    changed = dict(parts)
    for name, xml in parts.items():
        if name == "content.xml":
            changed[name] = _ODS_CELL.sub(_ods_cell, xml)
        elif "worksheets/" in name and (styles or _XLSX_NO_VALUE.search(xml)):
            changed[name] = _XLSX_CELL.sub(partial(_xlsx_cell, styles), xml)
    if changed == parts:
        return None
    with ZipFile(stream := io.BytesIO(), "w") as copy:
        for name, content in changed.items():
            copy.writestr(name, content)
    return stream.getvalue()


def _percent_styles(xml: bytes) -> set[bytes]:
    """The numbers of the styles that show a percentage."""
    percents = _BUILT_IN_PERCENTS | {
        _attribute(tag, b"numFmtId"): shows_percent(
            unescape(_attribute(tag, b"formatCode").decode(errors="replace"))
        )
        for tag in re.findall(rb"<(?:\w+:)?numFmt\s[^<]*", _within(xml, b"numFmts"))
    }
    styles = re.findall(rb"<(?:\w+:)?xf\b[^<]*", _within(xml, b"cellXfs"))
    return {b"%d" % n for n, tag in enumerate(styles) if percents.get(_attribute(tag, b"numFmtId"))}


def _within(xml: bytes, element: bytes) -> bytes:
    return xml[xml.find(element) : xml.rfind(element)]


def _attribute(tag: bytes, name: bytes) -> bytes:
    found = re.search(rb"""\s%b=(?:"([^"]*)"|'([^']*)')""" % name, tag)
    return found[1] or found[2] or b"" if found else b""


def _xlsx_cell(percent_styles: set[bytes], cell: re.Match[bytes]) -> bytes:
    attributes, value = cell["attributes"], cell["value"]
    kind = _attribute(attributes, b"t") or b"n"
    if kind == b"e" or (cell["formula"] and not value and kind != b"str"):
        text = _NO_VALUE
    elif kind == b"n" and value and (_attribute(attributes, b"s") or b"0") in percent_styles:
        text = _PERCENTAGE + value
    else:
        return cell[0]
    others, ns = re.sub(rb"""\st=["']\w*["']""", b"", attributes), cell["ns"]
    return b'<%bc%b t="str"><%bv>%b</%bv></%bc>' % (ns, others, ns, text, ns, ns)


def _ods_cell(cell: re.Match[bytes]) -> bytes:
    is_error = b'value-type="error"' in cell[0]
    text = _NO_VALUE if is_error else _PERCENTAGE + _attribute(cell[0], b"office:value")
    others = re.sub(
        rb'\s(?:office|calcext):[\w-]+="[^"]*"', b"", cell[0].removeprefix(b"<table:table-cell")
    )
    return b'<table:table-cell office:value-type="string" office:string-value="%b"%b' % (
        text,
        others,
    )
