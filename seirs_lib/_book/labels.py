"""Find a place for each line's name: beside it, and clear of everything else.

All positions are in pixels. A *trace* is a row of points along a line.
"""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.lines import Line2D
from matplotlib.text import Text
from matplotlib.transforms import IdentityTransform

# Marks the texts that `write_names` made.
NAME_ID = "line-name"

# In heights of a name: its distance from its line, and the room beyond which more
# is no better.
GAP, ENOUGH_ROOM = 0.28, 0.7
# A place scores its room, less this if its own line crosses it.
CROSSING_PENALTY = 2
# Of equally clear places the highest wins, so a name keeps to a peak as that moves.
HEIGHT_BONUS = 0.05

POINTS_IN_A_TRACE, PLACES_TRIED = 160, 40
FAR_OUT_OF_VIEW, JUST_OUT_OF_VIEW = 1000, 2

# How bright red, green and blue look, and the most that reads well on white.
BRIGHTNESS, BRIGHTEST_INK = np.array([0.3, 0.6, 0.1]), 0.45


def write_names(ax: Axes) -> None:
    """Name the lines of axes whose layout is settled."""
    lines = [line for line in ax.lines if is_named_line(line)]
    names = [name_of(line, ax) for line in lines]
    named = [trace(line, ax) for line in lines]
    others = [trace(line, ax) for line in ax.lines if line not in lines]
    centres = places(named, sizes_of(names), others, ax)
    for name, centre in zip(names, centres, strict=True):
        if centre is None:
            name.remove()
        else:
            position = ax.transAxes.inverted().transform(centre)
            name.set(position=position, transform=ax.transAxes, gid=NAME_ID)


def is_named_line(line: Line2D) -> bool:
    return line.get_linestyle() != "None" and not str(line.get_label()).startswith("_")


def name_of(line: Line2D, ax: Axes) -> Text:
    """The line's label, in its colour but dark enough to read."""
    ink = np.array(to_rgb(line.get_color()))
    brightness = ink @ BRIGHTNESS
    if brightness > BRIGHTEST_INK:
        ink *= BRIGHTEST_INK / brightness
    label = str(line.get_label())
    name = ax.text(0, 0, label, color=tuple(ink), ha="center", va="center", size=10)
    name.set(transform=IdentityTransform(), in_layout=False, zorder=9)
    if len(label) == 1:
        # Without serifs, a lone I would look like a stray line.
        name.set(family="DejaVu Serif", weight="bold", style="italic", size=11)
    return name


def sizes_of(names: Sequence[Text]) -> list[np.ndarray]:
    return [np.array(name.get_window_extent().size) for name in names]


def trace(line: Line2D, ax: Axes) -> np.ndarray:
    """Points along the part of a line that is in view, evenly spaced."""
    low, high = ax.bbox.get_points()
    points = line.get_transform().transform(line.get_xydata())
    points = points[np.isfinite(points).all(axis=1)]
    if len(points) > 1 and line.get_linestyle() != "None":
        points = np.clip(points, low - FAR_OUT_OF_VIEW, high + FAR_OUT_OF_VIEW)
        points = _evenly_spaced(points)
    inside = (points > low - JUST_OUT_OF_VIEW) & (points < high + JUST_OUT_OF_VIEW)
    return points[inside.all(axis=1)]


def _evenly_spaced(points: np.ndarray) -> np.ndarray:
    x, y = points.T
    distance = np.append(0, np.hypot(np.diff(x), np.diff(y)).cumsum())
    even = np.linspace(0, distance[-1], POINTS_IN_A_TRACE)
    return np.column_stack([np.interp(even, distance, x), np.interp(even, distance, y)])


def places(
    named: Sequence[np.ndarray],
    sizes: Sequence[np.ndarray],
    others: Sequence[np.ndarray],
    ax: Axes,
) -> list[np.ndarray | None]:
    """The centre of each named trace's name, or None if the trace is out of view."""
    y_axis = np.linspace(ax.bbox.min, (ax.bbox.xmin, ax.bbox.ymax), 40)
    taken = [y_axis, *others]
    centres: list[np.ndarray | None] = []
    for k, (own, size) in enumerate(zip(named, sizes, strict=True)):
        if len(own) < 2:
            centres.append(None)
            continue
        obstacles = np.concatenate([*taken, *named[:k], *named[k + 1 :]])
        centre = _best_place(own, size, obstacles, ax)
        centres.append(centre)
        taken.append(_points_over(centre, size))
    return centres


def _best_place(
    own: np.ndarray, size: np.ndarray, obstacles: np.ndarray, ax: Axes
) -> np.ndarray:
    half, name_height = size / 2, size[1]
    centres, touching = _beside(own, half + GAP * name_height)
    centres = np.clip(centres, ax.bbox.min + half + 1, ax.bbox.max - half)
    room = np.minimum(_clearance(centres, half, obstacles) / name_height, ENOUGH_ROOM)
    crossed = _clearance(centres, half, own) < GAP / 2 * name_height
    # Mostly that of the line; the name's own puts it above the line, and not below.
    height = (touching[:, 1] + 0.2 * centres[:, 1]) / ax.bbox.height
    score = room - CROSSING_PENALTY * crossed + HEIGHT_BONUS * height
    return centres[score.argmax()]


def _beside(own: np.ndarray, half: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Centres of boxes that just touch a line, on both sides; and where they touch."""
    spread_out = np.linspace(0, len(own) - 1, PLACES_TRIED, dtype=int)
    picks = np.append(spread_out, own[:, 1].argmax())
    dx, dy = np.gradient(own, axis=0)[picks].T
    normals = np.column_stack([-dy, dx])
    normals[-1] = 0, 1  # straight above the highest point
    normals /= np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-9)
    # Unless the line is nearly level or upright, a corner of the box touches it.
    shifts = half * np.clip(3 * normals, -1, 1)
    touching = np.tile(own[picks], (2, 1))
    return touching + np.concatenate([shifts, -shifts]), touching


def _points_over(centre: np.ndarray, size: np.ndarray) -> np.ndarray:
    """Three rows of points that cover a box."""
    across, up = np.meshgrid(np.linspace(-0.5, 0.5, 9), [-0.5, 0, 0.5])
    return centre + size * np.column_stack([across.ravel(), up.ravel()])


def _clearance(centres: np.ndarray, half: np.ndarray, points: np.ndarray) -> np.ndarray:
    """How far each box is from the nearest point; negative if it holds one."""
    across = np.abs(centres[:, :1] - points[:, 0]) - half[0]
    up = np.abs(centres[:, 1:] - points[:, 1]) - half[1]
    return np.maximum(across, up).min(axis=1, initial=np.inf)
