"""How long Python takes to answer one move of a slider in Jupyter."""

import contextlib
import io
import statistics
import warnings
from typing import Any
from unittest import mock

import matplotlib

from benchmarks.measure import timed
from seirs_lib.explorer import Explorer
from tools.notebooks import notebooks, read


def main() -> None:
    matplotlib.use("agg")
    for path in notebooks():
        names: dict[str, Any] = {}
        with (
            contextlib.redirect_stdout(io.StringIO()),
            warnings.catch_warnings(action="ignore"),
            mock.patch.object(
                Explorer, "__init__", autospec=True, side_effect=Explorer.__init__
            ) as made,
        ):
            for cell in read(path).cells:
                if cell.cell_type == "code":
                    exec(cell.source, names)
        for call in made.call_args_list:
            _, _, *sliders, _ = call.args[0]._widget().children
            moves = [
                timed(
                    setattr, slider, "index", (slider.index + 1) % len(slider.options)
                )[0]
                for slider in sliders
                for _ in slider.options
            ]
            median, worst = 1e3 * statistics.median(moves), 1e3 * max(moves)
            print(f"{path.stem:32} median {median:3.0f} ms, worst {worst:3.0f} ms")
