"""The laboratory, an explorer and an answer box, in Firefox and in WebKit."""

import contextlib
import os
import shutil
import subprocess
import time
from pathlib import Path
from types import SimpleNamespace

import pytest
from marionette_driver.marionette import Marionette
from pytest import approx
from selenium import webdriver

from seirs_lib import Rates, first_peak
from tests.browser.laboratory.driver import GOLDEN, PAGE, TOWN

pytestmark = pytest.mark.scheduled

CSS, ENTER, HOME = "css selector", "\ue007", "\ue011"
# No address but the loopback one is looked up or opened.
FIREFOX_SETTINGS = {
    "network.dns.disabled": "true",
    "network.proxy.type": "0",
    "network.captive-portal-service.enabled": "false",
    "network.connectivity-service.enabled": "false",
    "app.update.disabledForTesting": "true",
    "datareporting.policy.dataSubmissionEnabled": "false",
    "toolkit.telemetry.enabled": "false",
    "marionette.port": "0",
}


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not (result := condition()):
        assert time.monotonic() < deadline, "timed out"
        time.sleep(0.1)
    return result


@contextlib.contextmanager
def running(*command, **options):
    with subprocess.Popen(command, **options) as process:
        try:
            yield process
        finally:
            process.terminate()


@contextlib.contextmanager
def firefox(folder):
    program = shutil.which("firefox-esr")
    if not program:
        pytest.skip("needs firefox-esr on PATH")
    lines = [f'user_pref("{k}", {v});\n' for k, v in FIREFOX_SETTINGS.items()]
    (folder / "user.js").write_text("".join(lines), encoding="utf-8")
    options = ["--headless", "--marionette", "--no-remote", "--profile", folder]
    # It refuses a home folder that is another user's, as in a container.
    with running(program, *options, env=os.environ | {"HOME": str(folder)}):
        note = folder / "MarionetteActivePort"
        port = wait_for(lambda: note.exists() and note.read_text(encoding="utf-8"))
        driver = Marionette("127.0.0.1", port=int(port))
        driver.start_session()
        yield SimpleNamespace(
            open=driver.navigate,
            find=lambda selector: driver.find_element(CSS, selector),
            run=lambda script: driver.execute_script(script, sandbox=None),
        )
        driver.delete_session()


@contextlib.contextmanager
def webkit(folder):
    program = shutil.which("WebKitWebDriver")
    if not program or not shutil.which("Xvfb"):
        pytest.skip("needs WebKitWebDriver and Xvfb on PATH")
    options = webdriver.WebKitGTKOptions()
    (binary,) = Path("/usr/lib").glob("*/webkit2gtk-4.1/MiniBrowser")
    options.binary_location = str(binary)
    options.add_argument("--automation")
    # It has no headless mode. Xvfb prints the number of the screen that it makes.
    with running("Xvfb", "-displayfd", "1", stdout=subprocess.PIPE, text=True) as xvfb:
        screen = f":{xvfb.stdout.readline().strip()}"
        settings = os.environ | {"DISPLAY": screen, "HOME": str(folder)}
        service = webdriver.WebKitGTKService(program, env=settings)
        with webdriver.WebKitGTK(options, service) as driver:
            yield SimpleNamespace(
                open=driver.get,
                find=lambda selector: driver.find_element(CSS, selector),
                run=driver.execute_script,
            )


@pytest.fixture(scope="module", params=[firefox, webkit])
def other(request, site, tmp_path_factory):
    with request.param(tmp_path_factory.mktemp("profile")) as browser:
        yield browser


def test_the_laboratory_solves_and_a_seed_gives_the_same_lattice(other, address):
    def value(name):
        return float(other.find(f"output[name={name}]").get_attribute("data-value"))

    other.open(f"{address}/{PAGE}#e0=1e-3&q=48&seed=7")
    assert value("i_max") == approx(first_peak(Rates(0.5, 0.1), e0=1e-3).i_max)
    for _ in range(12):
        other.run("document.querySelector('[data-do=step]').click()")
    assert [round(TOWN * value(f"day_lattice_{X}")) for X in "seir"] == GOLDEN
    word, number = other.run(
        """const [word, output] = document.querySelector(".lab-clock").childNodes;
        return [word, output.firstChild].map(text => {
            const range = new Range();
            range.selectNodeContents(text);
            return range.getBoundingClientRect().bottom;
        });"""
    )
    assert number == approx(word, abs=0.5), "the number of the day is off its line"


def test_an_explorer_moves_and_an_answer_box_marks(other, address):
    other.open(f"{address}/book/01-seirs-model.html")
    wait_for(lambda: other.run("return !!document.querySelector('.explorer.ready')"))
    curve = other.find(".explorer path[data-slot]")
    before = curve.get_attribute("d")
    other.find(".explorer input").send_keys(HOME)
    wait_for(lambda: curve.get_attribute("d") != before)
    assert other.run("return document.querySelector('path[data-slot]').getBBox().width")

    other.find("[id^=exercise-1-2] .check input").send_keys(f"5,83 days{ENTER}")
    wait_for(lambda: "Right." in other.find("[id^=exercise-1-2] .reply").text)
