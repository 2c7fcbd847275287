"""One object, three forms: live widgets, HTML for the site, or a still."""

import abc
import json
import os
from typing import Any

import ipywidgets

# "site" while the site is built, "still" while outputs are stored, else unset.
FORM_VARIABLE = "SEIRS_FORM"


class Playable(abc.ABC):
    """Something that a reader operates, in Jupyter and on the site alike."""

    @abc.abstractmethod
    def _widget(self) -> ipywidgets.Widget: ...

    @abc.abstractmethod
    def _html(self) -> str: ...

    def _still(self) -> dict[str, Any]:
        return {"text/plain": repr(self)}

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        bundle = self._still()
        form = os.environ.get(FORM_VARIABLE)
        if form == "site":
            bundle["text/html"] = self._html()
        # A stored widget with no kernel behind it shows an error, not the still.
        elif form != "still":
            bundle["application/vnd.jupyter.widget-view+json"] = {
                "version_major": 2,
                "version_minor": 0,
                "model_id": self._widget().model_id,
            }
        return bundle


def json_script(data: Any) -> str:
    """Data for the site's scripts, in which no text can close the element."""
    text = json.dumps(data).replace("<", r"\u003c")
    return f'<script type="application/json">{text}</script>'
