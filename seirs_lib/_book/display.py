"""One object, three forms: live widgets, HTML for the site, or a still.

IPython and `interact` swallow exceptions. So the site's form is made in the
constructor, and widgets use `observe`.
"""

import abc
import base64
import html
import json
import os
import sys
from typing import Any

import ipywidgets
from IPython.display import display

# "site" while the site is built, "still" while outputs are stored, else unset.
FORM_VARIABLE = "SEIRS_FORM"
WIDGET = "application/vnd.jupyter.widget-view+json"

# Show the widget if it lives, and the still if it does not. A dead widget's
# element holds no other element, only the text of its error.
_ONE_OR_THE_OTHER = """<style>
.jp-OutputArea:has(.explorer, .check) .jp-OutputArea-child:has(.not-running),
.jp-OutputArea:has(.not-running) .jp-OutputArea-output.lm-Panel:not(:has(*))
{ display: none; }
</style>"""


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
            bundle[WIDGET] = {
                "version_major": 2,
                "version_minor": 0,
                "model_id": self._widget().model_id,
            }
        return bundle

    def _ipython_display_(self) -> None:
        """In JupyterLab, put a still behind the widget, for when the kernel is gone."""
        in_lab = "JPY_SESSION_NAME" in os.environ and "google.colab" not in sys.modules
        if not in_lab or os.environ.get(FORM_VARIABLE):
            raise NotImplementedError  # IPython goes on to _repr_mimebundle_
        bundle = self._repr_mimebundle_()
        still = f"<pre>{html.escape(repr(self))}</pre>"
        if "image/png" in bundle:
            picture = base64.b64encode(bundle["image/png"]).decode()
            still += f'<img alt="A still" src="data:image/png;base64,{picture}">'
        page = f'{_ONE_OR_THE_OTHER}<div class="not-running">{still}</div>'
        display({WIDGET: bundle[WIDGET], "text/plain": ""}, raw=True)
        display({"text/html": page, "text/plain": repr(self)}, raw=True)


def json_script(data: Any) -> str:
    """Data for the site's scripts, in which no text can close the element."""
    text = json.dumps(data).replace("<", r"\u003c")
    return f'<script type="application/json">{text}</script>'
