import pytest
from bs4 import BeautifulSoup

from seirs_lib.quiz import Check
from tests.typed_answers import CHECK, REPLIES


@pytest.mark.parametrize(("typed", "reply"), REPLIES.items())
def test_the_widget_replies_in_plain_text(typed, reply):
    _, row, shown = CHECK._widget().children
    box, button = row.children
    box.value = typed
    button.click()
    assert BeautifulSoup(shown.value, "html.parser").text.startswith(reply)


def test_a_hint_that_would_shadow_the_answer_is_refused():
    with pytest.raises(ValueError, match="cannot tell"):
        Check("q", 100, hints={101: "close"})


def test_an_answer_that_is_not_a_number_is_refused():
    with pytest.raises(ValueError, match="an answer must be a finite number"):
        Check("q", float("nan"))
