"""Each page in Chromium, with everything unfolded. One visit serves all its tests."""

import re

import pytest
from playwright.sync_api import Locator

from tests.browser.accessibility import serious_faults
from tests.browser.every_page import (
    DESKTOP,
    NAMES,
    PHONE,
    load,
    new_tab,
    set_look,
    unfold,
)

BOTH_LOOKS = pytest.mark.parametrize(
    ("theme", "width"), [("dark", PHONE), ("light", DESKTOP)]
)
PROSE = """() => {
    const copy = document.querySelector("article").cloneNode(true);
    copy.querySelectorAll("pre, code, script, .math").forEach(e => e.remove());
    return copy.textContent;
}"""
CODE_THAT_SCROLLS = """() => [...document.querySelectorAll("article .highlight pre")]
    .filter(block => block.scrollWidth > block.clientWidth + 1)
    .map(block => block.textContent.slice(0, 80))"""
IMAGES_ARE_WHOLE = """async () => {
    await Promise.all([...document.images].map(image => image.decode()));
    return [...document.images].every(image => image.naturalWidth && image.alt);
}"""


@pytest.fixture(scope="module")
def tab(browser, address):
    """It keeps the theme's scripts compiled from page to page."""
    page = new_tab(browser, address)
    yield page
    page.close()


@pytest.fixture(scope="module", params=NAMES)
def loaded(request, tab, address):
    tab.problems.clear()
    tab.set_viewport_size({"width": PHONE, "height": 850})
    tab.emulate_media(color_scheme="dark")
    load(tab, f"{address}/{request.param}")
    unfold(tab)
    return tab


@pytest.fixture
def page(loaded):
    yield loaded
    assert loaded.problems == []


def test_it_loads_whole_on_a_phone(page):
    set_look(page, "dark", PHONE)
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE
    assert page.evaluate(CODE_THAT_SCROLLS) == []
    assert page.locator("mjx-merror, mjx-mtext[style*='red']").count() == 0
    assert page.locator(".math:not(:has(mjx-container))").count() == 0
    assert not re.findall(
        r"\$|[\w.?:]\*\*|\]\(|```|Run this cell", page.evaluate(PROSE)
    )
    assert page.evaluate(IMAGES_ARE_WHOLE)


def test_on_a_phone_the_sliders_and_their_figure_share_the_screen(page):
    set_look(page, "dark", PHONE)
    page.set_viewport_size({"width": PHONE, "height": 700})
    header = page.locator(".bd-header-article").bounding_box()["height"]
    for explorer in page.locator("form.explorer").all():
        top = explorer.locator(".panels").bounding_box()["y"]
        last = explorer.get_by_role("slider").last.bounding_box()
        assert last["y"] + last["height"] - top <= 700 - header


@pytest.mark.parametrize(
    "look_at",
    [
        pytest.param(Locator.inner_html, id="markup"),
        pytest.param(Locator.screenshot, id="pixels", marks=pytest.mark.scheduled),
    ],
)
def test_every_slider_changes_its_figure_by_keyboard_and_resets(look_at, page):
    set_look(page, "dark", PHONE)
    for explorer in page.locator("form.explorer").all():
        assert explorer.evaluate("e => new Blob([e.outerHTML]).size") < 1_000_000
        panels = explorer.locator(".panels")
        start = panels.inner_html()
        for slider in explorer.locator("input[type=range]").all():
            assert slider.evaluate("e => e.labels[0].textContent")
            pictures = set()
            for key in ("Home", "End"):
                slider.press(key)
                pictures.add(look_at(panels))
            assert len(pictures) == 2
            explorer.locator("button", has_text="Reset").press("Enter")
            page.wait_for_function(
                "([e, s]) => e.innerHTML === s", arg=[panels.element_handle(), start]
            )


@pytest.mark.scheduled
@BOTH_LOOKS
def test_axe_finds_nothing_serious(theme, width, page):
    set_look(page, theme, width)
    assert serious_faults(page) == []


def test_axe_finds_nothing_serious_in_the_first_chapter(visit):
    page = visit("book/01-seirs-model.html", PHONE, color_scheme="dark")
    unfold(page)
    assert serious_faults(page) == []


@BOTH_LOOKS
def test_axe_would_find_a_faint_kind_of_token(theme, width, visit):
    page = visit("book/welcome.html", width, color_scheme=theme)
    unfold(page)
    faint = {"light": "#ccc", "dark": "#444"}[theme]
    page.add_style_tag(content=f"pre .n {{ color: {faint} !important }}")
    ((rule, html),) = serious_faults(page)
    assert rule == "color-contrast"
    assert 'class="n"' in html
