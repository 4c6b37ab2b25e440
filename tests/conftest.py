import shutil
from pathlib import Path

import pytest

SHARED_DATA = Path(__file__).parents[2] / "shared" / "data"


@pytest.fixture(scope="session")
def data():
    """The folder of outside data, which may not be redistributed."""
    if not SHARED_DATA.is_dir():
        pytest.skip("the outside data is not at ../shared/data")
    return SHARED_DATA


@pytest.fixture(autouse=True)
def private_state_folder(tmp_path, monkeypatch):
    """Keep the tests' recordings out of the user's own state folder."""
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "state"))


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api")
    if not (chromium := shutil.which("chromium")):
        pytest.skip("chromium is not on the PATH")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=chromium)
