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

from seirs_lib._book import labels
from seirs_lib.explorer._parts import Curve, Mark, Note, Panel, Picture, Points

DOT_SIZE = 9
DPI = 120
# Inches. On the site a pair is flatter, since a phone stacks it above the sliders.
ALONE, PAIRED, PAIRED_ON_SITE = (5.2, 3.3), (3.9, 3.5), (4.2, 2.6)
NOTE_PLACE, NOTE_SIZE = (0.5, 0.72), 10
GHOST_OPACITY = 0.2
SHADES_IN_A_SCALE, NO_VALUE = 20, "#e8e8e8"
# To judge whether a legend fits on one line.
LETTERS_PER_INCH, LETTERS_PER_KEY = 11, 6


class Canvas:
    """One panel's figure, and an artist for each of its marks."""

    def __init__(
        self, panel: Panel, marks: list[Mark], size: tuple[float, float]
    ) -> None:
        self.figure = Figure(figsize=size, dpi=DPI, layout="constrained")
        self._agg: Any = FigureCanvasAgg(self.figure)
        self.ax = self.figure.add_subplot(xlabel=panel.xlabel, ylabel=panel.ylabel)
        if panel.background:
            panel.background(self.ax)
        # What the background drew. A line is named beside itself, the rest in a legend.
        self._fixed = list(self.ax.lines)
        keys, _ = self.ax.get_legend_handles_labels()
        self._named = [line for line in self._fixed if labels.is_named_line(line)]
        self._keys = [key for key in keys if key not in self._named]
        self.artists = [self._add(mark, panel) for mark in marks]
        self.ax.set(xlim=panel.xlim, ylim=panel.ylim)
        if self._keys:
            self._add_legend()
        self._agg.draw()
        self.figure.set_layout_engine("none")
        self._backdrop = self._agg.copy_from_bbox(self.figure.bbox)
        self.names = [labels.name_of(line, self.ax) for line in self._named]
        self._name_sizes = labels.sizes_of(self.names)
        self._traces = {line: labels.trace(line, self.ax) for line in self._fixed}

    def _add_legend(self) -> None:
        letters = sum(len(str(key.get_label())) + LETTERS_PER_KEY for key in self._keys)
        fits_one_line = letters < LETTERS_PER_INCH * self.figure.get_figwidth()
        columns = len(self._keys) if fits_one_line else 2
        self.figure.legend(
            handles=self._keys, loc="outside upper center", ncols=columns
        )

    def _add(self, mark: Mark, panel: Panel) -> Any:
        if isinstance(mark, Picture):
            return self._add_picture(mark, panel)
        if isinstance(mark, Note):
            text = self.ax.text(*NOTE_PLACE, "", ha="center", size=NOTE_SIZE)
            text.set(transform=self.ax.transAxes, animated=True, parse_math=False)
            return text
        style = dict(mark.style)
        if isinstance(mark, Points):
            style.update(linestyle="none", marker="o", markersize=DOT_SIZE, mew=0)
        if mark.ghost:
            (ghost,) = self.ax.plot(mark.x, mark.y, **style)
            ghost.set_alpha(GHOST_OPACITY)
        (line,) = self.ax.plot([], [], label=mark.label, animated=True, **style)
        if labels.is_named_line(line):
            self._named.append(line)
        elif not mark.label.startswith("_"):
            self._keys.append(line)
        return line

    def _add_picture(self, mark: Picture, panel: Panel) -> Any:
        if isinstance(mark.scale, Mapping):
            colours = ListedColormap(list(mark.scale.values()))
            low, high = -0.5, len(mark.scale) - 0.5
            for name, colour in mark.scale.items():
                self._keys.append(Patch(color=colour, label=name))
        else:
            steps = np.linspace(0, 1, SHADES_IN_A_SCALE)
            colours = ListedColormap(colormaps["cividis"](steps))
            low, high = mark.scale
        image = self.ax.imshow(
            mark.values,
            cmap=colours.with_extremes(bad=NO_VALUE),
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

    def name_places(self, marks: list[Mark]) -> list[np.ndarray | None]:
        """Move the curves to `marks`, and find the pixel for each of `names`."""
        traces = dict(self._traces)
        for mark, artist in zip(marks, self.artists, strict=True):
            if isinstance(mark, Curve):
                artist.set_data(mark.x, mark.y)
                traces[artist] = labels.trace(artist, self.ax)
            elif isinstance(mark, Note) and mark.text:
                across = np.linspace((0.1, NOTE_PLACE[1]), (1, NOTE_PLACE[1]), 40)
                traces[artist] = self.ax.transAxes.transform(across)
        named = [traces.pop(line) for line in self._named]
        return labels.places(named, self._name_sizes, list(traces.values()), self.ax)

    def paint(self, marks: list[Mark]) -> Image.Image:
        self._agg.restore_region(self._backdrop)
        spots = self.name_places(marks)
        for mark, artist in zip(marks, self.artists, strict=True):
            if isinstance(mark, Picture):
                artist.set(data=mark.values, visible=True)
            elif isinstance(mark, Note):
                artist.set_text(mark.text)
        for artist in sorted(self.artists, key=lambda artist: artist.zorder):
            self.ax.draw_artist(artist)
        for name, spot in zip(self.names, spots, strict=True):
            if spot is not None:
                name.set_position((spot[0], spot[1]))
                self.ax.draw_artist(name)
        return Image.fromarray(np.asarray(self._agg.buffer_rgba())).convert("RGB")


def make_canvases(
    panels: list[Panel], marks: list[Mark], paired: tuple[float, float] = PAIRED
) -> list[Canvas]:
    size = ALONE if len(panels) == 1 else paired
    return [Canvas(panel, on_panel(marks, k), size) for k, panel in enumerate(panels)]


def paint_all(canvases: list[Canvas], marks: list[Mark]) -> list[Image.Image]:
    return [canvas.paint(on_panel(marks, k)) for k, canvas in enumerate(canvases)]


def on_panel(marks: list[Mark], panel: int) -> list[Mark]:
    return [mark for mark in marks if mark.panel == panel]


def png(image: Image.Image, **options: Any) -> bytes:
    buffer = io.BytesIO()
    image.save(buffer, "png", **options)
    return buffer.getvalue()
