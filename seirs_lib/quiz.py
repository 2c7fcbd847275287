"""A box that checks a reader's answer, in Jupyter and on the site.

They are ours because jupyterquiz 2.9 has no label for screen readers, refuses pasting,
and grades 0,5 as 5.
"""

import base64
import html
import json
import uuid
import zlib
from collections.abc import Mapping

import ipywidgets

from seirs_lib import _checks
from seirs_lib._book.display import Playable, json_script
from seirs_lib._book.marking import POINT_OR_THOUSANDS, Key
from seirs_lib._book.typed import RULES, written

__all__ = ["Check"]

# The site's script is handed these, so that both mark alike.
_SAY = {
    "right": "Right.",
    "wrong": "Not yet. {0}",
    "noHint": "Check your working.",
    "point": "If that point marks thousands, leave it out.",
    "eitherComma": "The comma could make that {0} or {1}. Type the one that you mean.",
    "either": "That could be {0} or {1}. Add brackets to show which you mean.",
    "echo": "Read as {0}.",
    "echoOfTwoComma": "Read as {0}, though the comma could also make it {1}.",
    "echoOfTwo": "Read as {0}, though it could also be {1}.",
}


class Check(Playable):
    """Ask for a number, and answer typical mistakes with a hint.

    The box reads percentages, decimal commas, units, powers of ten, and arithmetic
    with brackets, ``sqrt``, ``exp``, ``ln`` and ``pi``, in up to 120 characters.

    Parameters
    ----------
    question
        The label of the answer box, as plain text. Its words are taken as units.
    answer
        The right number.
    hints
        From the number that a typical mistake gives to a hint about it. The
        method ``hint`` adds one at a time.
    tolerance
        The relative error allowed, for the answer and the mistakes alike.

    Examples
    --------
    >>> box = Check("Mean days ill", 14)
    >>> box.hint(1 / 14, "That is the rate.")
    >>> box.feedback("1/14 per day"), box.feedback("14 days")
    ('Not yet. That is the rate.', 'Right.')
    """

    def __init__(
        self,
        question: str,
        answer: float,
        hints: Mapping[float, str] | None = None,
        tolerance: float = 0.02,
    ) -> None:
        self.question = question
        self._tolerance = _checks.number("tolerance", tolerance, high=1)
        self._answer = _real(answer)
        self._hints: list[tuple[float, str]] = []
        for mistake, text in (hints or {}).items():
            self.hint(mistake, text)

    def hint(self, mistake: float, text: str) -> None:
        """Reply with `text` to an answer near `mistake`."""
        mistake = _real(mistake)
        for value, other in [(self._answer, _SAY["right"]), *self._hints]:
            if abs(mistake - value) <= self._tolerance * (abs(mistake) + abs(value)):
                raise ValueError(
                    f"tolerance={self._tolerance} cannot tell {other!r} from "
                    f"{text!r}: lower it, or drop a hint"
                )
        self._hints.append((mistake, text))

    @classmethod
    def sealed(cls, question: str, seal: str) -> "Check":
        """A box whose answer and hints are out of plain sight, though not secret.

        ``make refresh`` writes these calls into a chapter.
        """
        try:
            packed = zlib.decompress(base64.b64decode(seal, validate=True))
            answer, hints, tolerance = json.loads(packed)
        except (ValueError, TypeError, zlib.error):
            raise ValueError(
                f"the seal of {question!r} has been changed: undo the edit, or fetch "
                "the notebook again"
            ) from None
        return cls(question, answer, dict(hints), tolerance)

    def feedback(self, typed: str) -> str:
        """Return the reply to what a reader typed."""
        return self._mark(typed)[0]

    def __repr__(self) -> str:
        return f"Run this cell to check your answer. {self.question}"

    def _seal(self) -> str:
        # Rounded, so that the last digits of another machine do not change it.
        hints = [(float(f"{value:.6g}"), text) for value, text in self._hints]
        contents = json.dumps([float(f"{self._answer:.6g}"), hints, self._tolerance])
        return base64.b64encode(zlib.compress(contents.encode())).decode()

    def _key(self) -> Key:
        return Key(self.question, self._answer, self._hints, self._tolerance)

    def _mark(self, typed: str) -> tuple[str, str]:
        """The reply, and the echo of what was read. A guess is never marked wrong."""
        outcome, values, hint = self._key().judge(typed)
        if outcome == "unreadable":
            return hint, ""
        texts = [written(value) for value in values]
        has_comma = "," in typed
        if outcome == "either":
            return _SAY["eitherComma" if has_comma else "either"].format(*texts), ""
        if len(values) == 1:
            echo = _SAY["echo"]
        else:
            echo = _SAY["echoOfTwoComma" if has_comma else "echoOfTwo"]
        return _SAY[outcome].format(hint or _SAY["noHint"]), echo.format(*texts)

    def _widget(self) -> ipywidgets.Widget:
        box = ipywidgets.Text(
            description="Answer", continuous_update=False, layout={"width": "20em"}
        )
        button = ipywidgets.Button(description="Check", layout={"width": "6em"})
        shown = ipywidgets.HTML()

        def grade(_: object) -> None:
            reply, echo = map(html.escape, self._mark(box.value))
            shown.value = f"<b>{reply}</b> {echo}"

        box.observe(grade, "value")
        button.on_click(grade)
        question = ipywidgets.HTML(html.escape(self.question))
        widget = ipywidgets.VBox([question, ipywidgets.HBox([box, button]), shown])
        widget.add_class("check")
        return widget

    def _html(self) -> str:
        box = f"check-{uuid.uuid4().hex}"
        rules = {
            "question": self.question,
            "bands": [band._asdict() for band in self._key().bands()],
            "messages": _SAY,
            "pointOrThousands": POINT_OR_THOUSANDS,
            "reading": RULES,
        }
        return (
            f'<form class="check"><label for="{box}">{html.escape(self.question)}'
            f'</label><input id="{box}" type="text" autocomplete="off" size="16" '
            'autocapitalize="off" spellcheck="false">'
            '<button type="submit">Check</button><p role="status">'
            '<span class="reply"></span> <span class="echo"></span></p>'
            f"{json_script(rules)}</form>"
        )


def _real(answer: complex) -> float:
    # From NumPy 2.5, even a real eigenvalue comes as a complex number.
    if isinstance(answer, complex) and answer.imag == 0:
        answer = answer.real
    return _checks.number("an answer", answer, -1e300, 1e300)
