"""Read the data back out of figures and explorers."""

import numpy as np


def curves(ax, style=None):
    """The (x, y) of each line, or of those with one line style."""
    lines = [line for line in ax.lines if style in (None, line.get_linestyle())]
    return [np.array(line.get_data(), dtype=float) for line in lines]


def named(ax, label):
    (line,) = [line for line in ax.lines if line.get_label() == label]
    return np.array(line.get_data(), dtype=float)


def shown(chapter, label, which=0, **changes):
    """One part of an explorer, with some sliders moved from their start."""
    explorer = chapter.explorers[which]
    assert all(value in explorer.sliders[k].values for k, value in changes.items())
    parts = explorer.view(**{**explorer.setting, **changes})
    return next(part for part in parts if part.label == label)
