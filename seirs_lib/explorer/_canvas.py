"""Draw a panel once with matplotlib, then repaint only what moves."""

import io
from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from PIL import Image

from seirs_lib.explorer._parts import Mark, Panel, Picture, Points

DOT_SIZE = 9
DPI = 120


class Canvas:
    """One panel's figure, and an artist for each of its marks."""

    def __init__(self, panel: Panel, marks: list[Mark], alone: bool) -> None:
        size = (5.2, 3.3) if alone else (3.9, 3.5)
        self.figure = Figure(figsize=size, dpi=DPI, layout="constrained")
        self._agg: Any = FigureCanvasAgg(self.figure)
        self.ax = self.figure.add_subplot(xlabel=panel.xlabel, ylabel=panel.ylabel)
        if panel.background:
            panel.background(self.ax)
        self._keys, _ = self.ax.get_legend_handles_labels()
        self.artists = [self._add(mark, panel) for mark in marks]
        self.ax.set(xlim=panel.xlim, ylim=panel.ylim)
        if self._keys:
            letters = sum(len(str(key.get_label())) + 6 for key in self._keys)
            columns = len(self._keys) if letters < 11 * size[0] else 2
            self.figure.legend(
                handles=self._keys, loc="outside upper center", ncols=columns
            )
        self._agg.draw()
        self.figure.set_layout_engine("none")
        self._backdrop = self._agg.copy_from_bbox(self.figure.bbox)

    def _add(self, mark: Mark, panel: Panel) -> Any:
        if isinstance(mark, Picture):
            return self._add_picture(mark, panel)
        style = dict(mark.style)
        if isinstance(mark, Points):
            style.update(linestyle="none", marker="o", markersize=DOT_SIZE, mew=0)
        (line,) = self.ax.plot([], [], label=mark.label, animated=True, **style)
        if not mark.label.startswith("_"):
            self._keys.append(line)
        return line

    def _add_picture(self, mark: Picture, panel: Panel) -> Any:
        if isinstance(mark.scale, Mapping):
            colours = ListedColormap(list(mark.scale.values()))
            low, high = -0.5, len(mark.scale) - 0.5
            self._keys += [Patch(color=c, label=k) for k, c in mark.scale.items()]
        else:
            colours = ListedColormap(colormaps["cividis"](np.linspace(0, 1, 20)))
            low, high = mark.scale
        image = self.ax.imshow(
            mark.values,
            cmap=colours.with_extremes(bad="#e8e8e8"),
            vmin=low,
            vmax=high,
            extent=(*panel.xlim, *panel.ylim),
            origin="lower",
            aspect="equal" if panel.xlim == panel.ylim else "auto",
            interpolation="nearest",
            interpolation_stage="data",
            visible=False,
        )
        self.ax.grid(False)
        if not isinstance(mark.scale, Mapping):
            self.figure.colorbar(image, label=mark.label)
        return image

    def paint(self, marks: list[Mark]) -> Image.Image:
        self._agg.restore_region(self._backdrop)
        for mark, artist in zip(marks, self.artists, strict=True):
            if isinstance(mark, Picture):
                artist.set(data=mark.values, visible=True)
            else:
                artist.set_data(mark.x, mark.y)
        for artist in sorted(self.artists, key=lambda artist: artist.zorder):
            self.ax.draw_artist(artist)
        return Image.fromarray(np.asarray(self._agg.buffer_rgba())).convert("RGB")


def make_canvases(panels: list[Panel], marks: list[Mark]) -> list[Canvas]:
    return [
        Canvas(panel, on_panel(marks, k), alone=len(panels) == 1)
        for k, panel in enumerate(panels)
    ]


def paint_all(canvases: list[Canvas], marks: list[Mark]) -> list[Image.Image]:
    return [canvas.paint(on_panel(marks, k)) for k, canvas in enumerate(canvases)]


def on_panel(marks: list[Mark], panel: int) -> list[Mark]:
    return [mark for mark in marks if mark.panel == panel]


def png(image: Image.Image, **options: Any) -> bytes:
    buffer = io.BytesIO()
    image.save(buffer, "png", **options)
    return buffer.getvalue()
