"""What can be read from the built site without opening it."""

import re
from functools import cache
from urllib.parse import unquote, urlsplit

import pytest
from PIL import Image

from tests.browser.every_page import EVERY_PAGE, NAMES, parsed
from tools.notebooks import exercises, notebooks, read, tags
from tools.site.laboratory import FILM_TAG, PAGE

EVERY_NOTEBOOK = pytest.mark.parametrize("path", notebooks(), ids=lambda p: p.stem)


def page_of(path, site):
    return parsed(site / "book" / f"{path.stem}.html")


@cache
def by_id(file):
    # In reverse, since a browser goes to the first of a repeated id.
    return {each["id"]: each for each in reversed(parsed(file).find_all(id=True))}


def target_of(link, page):
    """The element that a link with a fragment leads to."""
    url = urlsplit(link["href"])
    file = (page.parent / url.path).resolve() if url.path else page
    return by_id(file).get(url.fragment)


@EVERY_PAGE
def test_every_link_leads_somewhere(name, site):
    page = site / name
    for link in parsed(page).select("a[href], link[rel~=icon]"):
        url = urlsplit(link["href"])
        if url.scheme:
            continue
        assert not url.path or (page.parent / unquote(url.path)).is_file(), link
        # With "=" it is a preset, which the laboratory's own tests read.
        if url.fragment and "=" not in url.fragment:
            assert target_of(link, page), link
    assert parsed(page).select("link[rel~=icon]")


@EVERY_PAGE
def test_every_mention_of_a_figure_or_exercise_is_a_link_to_it(name, site):
    mention = re.compile(r"(?i)\b(figure|exercise)s?\s+(\d+\.\d+)")
    for text in parsed(site / name).article.find_all(string=mention):
        if text.find_parent(["pre", "code", "h3", "script", "form", "nav"]):
            continue
        if text.parent.name == "strong" and text.startswith("Figure "):
            continue  # the caption itself
        assert text.find_parent("a"), text
        kind, number = mention.search(text).groups()
        if text.parent.name == "a" and mention.match(text):
            target = target_of(text.parent, site / name)
            if kind.lower() == "exercise":
                assert target.h3.text.startswith(f"Exercise {number}:")
            else:
                caption = target.find_next(string=re.compile(r"^Figure \d"))
                assert re.match(rf"Figure {number}\b", caption)


def test_every_citation_leads_to_an_entry_with_its_year(site):
    cited = 0
    for page in (site / name for name in NAMES):
        for link in parsed(page).article.select("a[href^='references.html']"):
            if "#" not in link["href"]:
                assert re.fullmatch("(?i)(the )?(references|credit)", link.text), link
                continue
            entry = target_of(link, page)
            assert entry.name == "p"
            assert all(year in entry.text for year in re.findall(r"\d{4}", link.text))
            cited += 1
    assert cited >= 80


@EVERY_NOTEBOOK
def test_every_exercise_reaches_the_site_and_those_in_python_say_where(path, site):
    page, found = page_of(path, site), exercises(read(path))
    assert len(page.select("section[id^=exercise-] > details")) == len(found)
    assert len(page.select("form.check")) == sum(bool(each.check) for each in found)
    in_python = sum("(code)\n" in each.statement.source for each in found)
    links = page.select("section[id^=exercise-] > .in-python a[download]")
    download = f"../_sources/book/{path.name}"
    assert [link["href"] for link in links] == [download] * in_python
    assert page.select_one("a.btn-download-source-button")["href"] == download


@EVERY_NOTEBOOK
def test_every_explorer_reaches_the_site_and_few_of_its_settings_are_flat(path, site):
    stored = [
        cell
        for cell in read(path).cells
        if "for the sliders" in str(cell.get("outputs")) and FILM_TAG not in tags(cell)
    ]
    explorers = page_of(path, site).select("form.explorer")
    assert len(explorers) == (0 if f"book/{path.stem}" == PAGE else len(stored))
    for explorer in explorers:
        assert float(explorer["data-flat"]) <= 0.25
        assert float(explorer["data-unexplained"]) == 0


def test_nearly_every_figure_has_a_narrow_drawing_for_phones(site):
    figures = [
        image
        for name in NAMES
        for image in parsed(site / name).select(".cell_output img")
    ]
    narrow = [
        image.parent.source for image in figures if image.parent.name == "picture"
    ]
    # Diagrams have none, nor have figures whose words would collide.
    assert len(narrow) >= 0.8 * len(figures) > 0
    for source in narrow:
        with Image.open(site / "book" / source["srcset"]) as drawing:
            assert drawing.size == (int(source["width"]), int(source["height"]))
