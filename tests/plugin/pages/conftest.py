"""One headless Chromium for the tests of the report, the sheets and the phone's page."""
from pathlib import Path
from typing import Callable, Iterator

import pytest

from browser import Browser, find_chromium


@pytest.fixture(scope="module")
def browser(tmp_path_factory) -> Iterator[Browser]:
    if not find_chromium():
        pytest.skip("needs Chromium on PATH, or named by $CHROMIUM")
    browser = Browser(tmp_path_factory.mktemp("chromium"))
    yield browser
    browser.close()


@pytest.fixture
def open_page(browser: Browser) -> Iterator[Callable[..., None]]:
    """After the test the page must have logged nothing and asked for nothing."""
    def open_at(file: Path, width: int = 1240) -> None:
        browser.resize(width, 900)
        browser.open(file)
        browser.run("fontsReady")
    yield open_at
    assert browser.complaints() == []
    assert len(browser.requests()) == 1
