"""Readers keep copies of the released notebooks. Those must print what they did."""

import json
import re

import matplotlib.pyplot as plt
import pytest
from IPython.lib.pretty import pretty

from tests.cells import run_cell, stored_text
from tests.release.surface import HERE, RELEASES
from tools.notebooks import notebooks, read

pytestmark = pytest.mark.slow


def changed_since(release):
    """Its notebooks, less those that are in the book to this day, where nbval runs."""
    record = json.loads((HERE / f"{release}-notebooks.json").read_bytes())
    today = [stored_text(read(path)) for path in notebooks()]
    # An older release's differ little from the next one's, which run every time.
    marks = () if release == RELEASES[-1] else pytest.mark.scheduled
    return [
        pytest.param(cells, id=f"{release}-{name}", marks=marks)
        for name, cells in record.items()
        if cells not in today
    ]


def as_text(result):
    return result.data if hasattr(result, "_repr_markdown_") else pretty(result)


def assert_same(text, old):
    if "90 % interval\n" not in old:
        assert text == old
        return
    # A fit's table has gained notes, and its numbers are promised to within 2 %.
    table, _, warning = re.sub("(typical miss|AIC).*", "", text).partition("Warning:")
    old_table, _, old_warning = old.partition("Warning:")
    assert words(table) == [within_2_percent(word) for word in words(old_table)]
    assert words(warning.partition(".")[0]) == words(old_warning.partition(".")[0])


def within_2_percent(word):
    return pytest.approx(word, rel=0.02) if isinstance(word, float) else word


def words(text):
    return [float(w) if re.fullmatch(r"\d+\.?\d*", w) else w for w in text.split()]


@pytest.mark.parametrize("cells", sum(map(changed_since, RELEASES), []))
@pytest.mark.filterwarnings("ignore:dt=.* is too long")
def test_a_released_notebook_prints_the_same_text(cells, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(plt, "show", plt.close)
    names = {}
    for cell in cells:
        result = run_cell(cell["code"], names)
        assert_same(capsys.readouterr().out, cell["printed"])
        shown = [] if result is None else [as_text(result)]
        for text, old in zip(shown, cell["shown"], strict=True):
            assert_same(text, old)
