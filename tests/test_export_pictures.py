"""Pictures, answers' help and links in the key. Those in the page are tried with the page."""

import re
from urllib.parse import unquote

from tests.exporting import PICTURE, exported, illustrated


def test_pictures_are_found_from_the_folder_of_the_key(tmp_path, capsys):
    path = illustrated(tmp_path)
    (elsewhere := tmp_path / "out").mkdir()
    for folder in (tmp_path, elsewhere):
        key = exported(path, folder, "md").read_text("utf-8")
        addresses = re.findall(r"!\[.*\]\(([^\s()]+)\)", key)
        assert [(folder / unquote(each)).read_text() for each in addresses] == [PICTURE] * 3
        notes = capsys.readouterr().err
        assert ("cannot be sent alone" in notes) == (folder == elsewhere)
        assert '1 picture: "lost.png"' in notes


def test_credits_help_and_links_stay_text(tmp_path):
    key = exported(illustrated(tmp_path), tmp_path, "md").read_text("utf-8")
    assert "> **Round**  \n> As \\*wide\\* as long." in key
    assert key.count(r"(credit: \<img src=x onerror=") == 3
    assert "More: <https://example.org/a_%28b%29%3E%3Cb>" in key


def test_a_question_is_illustrated_once(tmp_path):
    key = exported("clouds", tmp_path, "md", "--depth", "3").read_text("utf-8")
    assert key.count("The drops seem to float") == 1
    step = re.search(r"Is anything falling.*\n\n\*Step (\d+) shows how to tell", key)[1]
    assert f"**{step}.** Is anything falling" in key


def test_a_page_holds_only_so_much(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr("consult.exporters.gallery._MOST_BYTES", len(PICTURE) - 1)
    assert "base64" not in exported(illustrated(tmp_path), tmp_path, "html").read_text("utf-8")
    assert "that a page holds: 1 picture" in capsys.readouterr().err
