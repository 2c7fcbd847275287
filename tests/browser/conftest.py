import functools
import http.server
import shutil
import subprocess
import sys
import threading
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

from tests.browser.every_page import DESKTOP, load, new_tab
from tests.built_site import built_site
from tools.notebooks import ROOT

# The first is the same engine without a window, and the quickest.
PROGRAMS = ["chromium-headless-shell", "chromium", "chromium-browser"]
# Chromium draws its own toolbar as web pages, for every window, which takes half the
# time of a visit. This list replaces Playwright's, so it repeats what matters of that.
UNUSED = [
    *("InitialWebUI", "PreloadTopChromeWebUI", "WebUIReloadButton"),
    *("WebUIOmniboxPopup", "WebUIOmniboxAimPopup"),
    *("MediaRouter", "NetworkTimeServiceQuerying", "OptimizationHints", "AimEnabled"),
    *("AvoidUnnecessaryBeforeUnloadCheckSync", "DestroyProfileOnBrowserClose"),
    *("HttpsUpgrades", "PaintHolding", "PreconnectToSearch", "LensOverlay"),
]
# Routing each request through Playwright would do too, but turns the cache off.
LOOPBACK_ONLY = [
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


@pytest.fixture(scope="package")
def browser():
    path = next(filter(None, map(shutil.which, PROGRAMS)), None)
    if not path:
        pytest.skip("browser tests need Chromium on PATH")
    with sync_playwright() as playwright:
        arguments = [f"--disable-features={','.join(UNUSED)}", *LOOPBACK_ONLY]
        arguments.append("--disable-gpu")  # or it imitates one, slowly
        yield playwright.chromium.launch(executable_path=path, args=arguments)


@pytest.fixture(scope="package")
def site(browser, tmp_path_factory):
    """The built site: a fresh one, unless SEIRS_BUILT_SITE names one."""
    if built := built_site():
        return built
    folder = tmp_path_factory.mktemp("site")
    command = [Path(sys.executable).with_name("jupyter-book"), "build", ROOT, "-W"]
    subprocess.run([*command, "--path-output", folder], check=True)
    return folder / "_build" / "html"


@pytest.fixture(scope="package")
def address(site):
    """The site is served below a path, as on GitHub Pages."""

    class Quiet(http.server.SimpleHTTPRequestHandler):
        def log_message(self, *_):
            pass

    handler = functools.partial(Quiet, directory=site.parent)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/{site.name}"
        server.shutdown()


@pytest.fixture
def visit(browser, address):
    """Open a page in a tab of its own."""
    pages = []

    def open_page(name, width=DESKTOP, **options):
        pages.append(new_tab(browser, address, width, **options))
        load(pages[-1], f"{address}/{name}")
        return pages[-1]

    yield open_page
    for page in pages:
        page.close()
