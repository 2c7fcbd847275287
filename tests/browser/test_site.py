import re
from functools import cache
from urllib.parse import unquote, urlsplit

import pytest
from axe_playwright_python.sync_playwright import Axe
from bs4 import BeautifulSoup
from playwright.sync_api import expect

from tests.typed_answers import CHECK, REPLIES
from tools.notebooks import ROOT, exercises, notebooks, pages, read

EVERY_PAGE = pytest.mark.parametrize("name", [f"book/{p.stem}.html" for p in pages()])
PLAYABLE = [f"book/{p.stem}.html" for p in notebooks() if not p.name.startswith("12")]
FIRST = "book/01-seirs-model.html"


@cache
def parsed(path):
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")


@EVERY_PAGE
def test_a_page_loads_whole_on_a_phone(name, visit):
    page = visit(name, width=390)
    page.evaluate(
        "document.querySelectorAll('article details').forEach(d => d.open = true)"
    )
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert page.locator("mjx-merror, mjx-mtext[style*='red']").count() == 0
    assert page.locator(".math:not(:has(mjx-container))").count() == 0
    text = page.evaluate(
        """() => {
            const copy = document.querySelector("article").cloneNode(true);
            copy.querySelectorAll("pre, code, script, .math").forEach(e => e.remove());
            return copy.textContent;
        }"""
    )
    assert not re.findall(r"\$|[\w.?:]\*\*|\]\(|```|Run this cell", text)
    assert page.evaluate("[...document.images].every(i => i.naturalWidth && i.alt)")
    assert page.problems == []


@EVERY_PAGE
def test_every_link_leads_somewhere(name, site):
    for link in parsed(site / name).select("a[href]"):
        url = urlsplit(link["href"])
        if not url.scheme:
            target = (
                (site / name).parent / unquote(url.path) if url.path else site / name
            )
            assert target.is_file(), link
            assert not url.fragment or parsed(target.resolve()).find(id=url.fragment), (
                link
            )


@EVERY_PAGE
@pytest.mark.parametrize(("theme", "width"), [("light", 1280), ("dark", 390)])
def test_axe_finds_nothing_serious_in_our_content(name, theme, width, visit):
    page = visit(name, width, color_scheme=theme)
    assert page.evaluate("document.documentElement.dataset.theme") == theme
    page.evaluate(
        "document.querySelectorAll('article details').forEach(d => d.open = true)"
    )
    page.wait_for_timeout(600)  # the theme fades folded cells in
    found = Axe().run(page, context="article.bd-article").response["violations"]
    serious = [each for each in found if each["impact"] in ("serious", "critical")]
    assert [(each["id"], each["nodes"][0]["html"][:200]) for each in serious] == []


@pytest.mark.parametrize("name", PLAYABLE)
def test_every_slider_changes_its_figure_by_keyboard_and_resets(name, visit):
    page = visit(name, width=390)
    assert page.locator(".explorer").count() > 0
    for explorer in page.locator(".explorer").all():
        assert len(explorer.evaluate("e => e.outerHTML").encode()) < 1_000_000
        panels = explorer.locator(".panels")
        start = panels.inner_html()
        for slider in explorer.get_by_role("slider").all():
            assert slider.evaluate("e => e.labels[0].textContent")
            pictures = set()
            for key in ("Home", "End"):
                slider.press(key)
                pictures.add(panels.screenshot())
            assert len(pictures) == 2
            explorer.get_by_role("button", name="Reset").click()
            page.wait_for_function(
                "([e, s]) => e.innerHTML === s", arg=[panels.element_handle(), start]
            )
    assert page.problems == []


def test_a_tap_moves_a_slider_and_the_read_outs_follow(visit):
    page = visit("book/welcome.html", width=390, has_touch=True)
    slider = page.get_by_label("transmission β")
    slider.tap(position={"x": 4, "y": 16})
    expect(slider).to_have_attribute("aria-valuetext", "0.1")
    expect(page.locator(".explorer dd").last).to_have_text(
        f"{0.1 / (0.1 + 1 / 14):.2f}"
    )


def test_the_site_works_from_disk(browser, site):
    page = browser.new_page()
    page.goto((site / "index.html").as_uri())
    expect(page.locator(".explorer.ready")).to_have_count(1)
    page.close()


def test_answers_get_their_feedback_and_solutions_start_closed(visit):
    page = visit(FIRST)
    exercise = page.locator("section[id^=exercise-1-2]")
    for typed, reply in (("5.83", "Right."), ("14", "recovery only"), ("3", "Not yet")):
        exercise.get_by_label("Mean days in E").fill(typed)
        exercise.get_by_role("button", name="Check").click()
        expect(exercise.get_by_role("status")).to_contain_text(reply)
    expect(exercise.get_by_text("5.83 days")).to_be_hidden()
    exercise.get_by_text("Solution", exact=True).click()
    expect(exercise.get_by_text("5.83 days")).to_be_visible()


def test_every_exercise_reaches_the_site(site):
    for path in notebooks():
        page, found = parsed(site / "book" / f"{path.stem}.html"), exercises(read(path))
        assert len(page.select("section[id^=exercise-] > details")) == len(found)
        assert len(page.select("form.check")) == sum(bool(e.check) for e in found)


def test_the_site_grades_as_python_does(browser):
    page = browser.new_page()
    script = (ROOT / "seirs_lib" / "_static" / "quiz.js").read_text()
    page.set_content(f"<script>{script}</script>{CHECK._html()}")
    for typed in REPLIES:
        page.get_by_label("People <b>").fill(typed)
        page.keyboard.press("Enter")
        expect(page.get_by_role("status")).to_have_text(CHECK.feedback(typed))
    page.close()


def test_the_phone_menu_and_search_work(visit):
    page = visit(FIRST, width=390)
    page.locator("button.primary-toggle:visible").click()
    page.get_by_role("link", name="4. Stability").first.click()
    expect(page.locator("article h1")).to_contain_text("Stability")
    page.locator(".search-button__button:visible").click()
    page.locator("input[type=search]:visible").fill("Hurwitz")
    page.keyboard.press("Enter")
    page.wait_for_url("**/search.html*")
    expect(page.locator("ul.search")).to_contain_text("Stability")
    assert page.problems == []
