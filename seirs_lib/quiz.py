"""A box that checks a reader's answer, in Jupyter and on the site."""

import html
import itertools
import math
import re
import uuid
from collections.abc import Mapping

import ipywidgets

from seirs_lib import _checks
from seirs_lib._display import Playable, json_script

__all__ = ["Check"]

# The site's script is handed these patterns and messages, so both grade alike.
_DECIMAL = r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
_NUMBER = f"^({_DECIMAL})(?:/({_DECIMAL}))?$"
_THOUSANDS = r"^[+-]?[1-9][0-9]{0,2}(?:,[0-9]{3})+(?:\.[0-9]*)?$"
_UNREADABLE = "Type one number with no units, such as 0.25, 1/14, 3e-5 or 12,000."
_WRONG = "Not yet. Check your working, or open the solution."


class Check(Playable):
    """Ask for a number, and answer typical mistakes with a hint.

    Parameters
    ----------
    question
        The label of the answer box, as plain text.
    answer
        The right number.
    hints
        From the number that a typical mistake gives to a hint about it.
    tolerance
        The relative error allowed, for the answer and the mistakes alike.

    Examples
    --------
    >>> check = Check("Mean days ill", 14, hints={1 / 14: "That is the rate."})
    >>> check.feedback("1/14")
    'Not yet. That is the rate.'
    """

    def __init__(
        self,
        question: str,
        answer: float,
        hints: Mapping[float, str] | None = None,
        tolerance: float = 0.02,
    ) -> None:
        self.question = question
        tolerance = _checks.number("tolerance", tolerance, high=1)
        replies = [(answer, "Right.")]
        replies += [
            (value, f"Not yet. {hint}") for value, hint in (hints or {}).items()
        ]
        self._replies = []
        for value, reply in replies:
            value = _checks.number("an answer", value, -1e300, 1e300)
            margin = tolerance * abs(value)
            self._replies.append((value - margin, value + margin, reply))
        for below, above in itertools.pairwise(sorted(self._replies)):
            if above[0] <= below[1]:
                raise ValueError(
                    f"tolerance={tolerance} cannot tell {below[2]!r} from "
                    f"{above[2]!r}: lower it, or drop a hint"
                )

    def feedback(self, typed: str) -> str:
        """Return the reply to what a reader typed."""
        value = _read_number(typed)
        if not math.isfinite(value):
            return _UNREADABLE
        matches = (reply for low, high, reply in self._replies if low <= value <= high)
        return next(matches, _WRONG)

    def __repr__(self) -> str:
        return f"Run this cell to check your answer. {self.question}"

    def _widget(self) -> ipywidgets.Widget:
        box = ipywidgets.Text(
            description="Answer", continuous_update=False, layout={"width": "16em"}
        )
        button = ipywidgets.Button(description="Check", layout={"width": "6em"})
        reply = ipywidgets.HTML()

        def grade(_: object) -> None:
            reply.value = f"<b>{html.escape(self.feedback(box.value))}</b>"

        box.observe(grade, "value")
        button.on_click(grade)
        question = ipywidgets.HTML(html.escape(self.question))
        widget = ipywidgets.VBox([question, ipywidgets.HBox([box, button]), reply])
        widget.add_class("check")
        return widget

    def _html(self) -> str:
        box = f"check-{uuid.uuid4().hex}"
        rules = {
            "replies": self._replies,
            "number": _NUMBER,
            "thousands": _THOUSANDS,
            "unreadable": _UNREADABLE,
            "wrong": _WRONG,
        }
        return (
            f'<form class="check"><label for="{box}">{html.escape(self.question)}'
            f'</label><input id="{box}" type="text" autocomplete="off" size="12">'
            '<button type="submit">Check</button><p role="status"></p>'
            f"{json_script(rules)}</form>"
        )


def _read_number(typed: str) -> float:
    text = re.sub(r"\s", "", typed).replace("−", "-")
    if re.match(_THOUSANDS, text):
        text = text.replace(",", "")
    match = re.match(_NUMBER, text)
    if not match or float(match[2] or 1) == 0:
        return math.nan
    return float(match[1]) / float(match[2] or 1)
