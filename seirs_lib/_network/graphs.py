"""Read a graph into lists of whom each person can infect."""

import array
import reprlib
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from seirs_lib._compiled import compiled

MAX_PEOPLE = 25_000_000
MAX_LINKS = 500_000_000


class Links(NamedTuple):
    """Person j can infect ``targets[first[j] : first[j + 1]]``."""

    first: np.ndarray
    targets: np.ndarray
    # Who each person is. A matrix does not say.
    nodes: list[Any] | None
    unequal_weights: bool

    @property
    def size(self) -> int:
        return len(self.first) - 1


def read_graph(graph: Any) -> Links:
    from scipy import sparse  # here, as it is slow to import

    if sparse.issparse(graph):
        return _from_matrix(graph, sparse)
    if hasattr(graph, "adjacency") and hasattr(graph, "is_directed"):
        return _from_networkx(graph)
    raise TypeError(
        "graph must be a NetworkX graph or a SciPy sparse matrix, such as "
        f"scipy.sparse.csr_array(table); got {reprlib.repr(graph)}"
    )


@compiled
def _is_mutual(first: np.ndarray, others: np.ndarray) -> bool:
    """Whether each link has its reverse, by a 64-bit checksum in which pairs cancel.

    A matrix that is not symmetric would pass by accident about once in 2**64.
    """
    checksum = np.uint64(0)
    for i in range(len(first) - 1):
        for link in range(first[i], first[i + 1]):
            j: Any = np.int64(others[link])
            x = np.uint64(min(i, j) << 32 | max(i, j))
            for _ in range(3):  # stir the bits, with SplitMix64's multiplier
                x = (x ^ x >> np.uint64(31)) * np.uint64(0xBF58476D1CE4E5B9)
            checksum += x * np.uint64(np.sign(j - i))
    return checksum == 0


def _check_size(people: int, links: int) -> None:
    if not (1 <= people <= MAX_PEOPLE and links <= MAX_LINKS):
        raise ValueError(
            f"graph must have 1 to {MAX_PEOPLE:,} people and at most {MAX_LINKS:,} "
            f"one-way links; got {people:,} and {links:,}"
        )


def _from_matrix(matrix: Any, sparse: Any) -> Links:
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"graph must be a square matrix; got shape {matrix.shape}")
    _check_size(matrix.shape[0], matrix.nnz)
    if matrix.format not in ("csr", "csc"):
        matrix = matrix.tocsc()
    entries = matrix.data
    lowest = entries.min() if len(entries) else 0
    if entries.dtype.kind == "c" or not lowest >= 0:
        bad = entries[np.argmax(~(entries >= 0))]
        raise ValueError(f"graph must hold 0, or more for a link; got the entry {bad}")
    # A copy with 5 bytes a link, in place of up to 16.
    parts = (
        entries != 0,
        matrix.indices.astype(np.int32),
        matrix.indptr.astype(np.int32),
    )
    layout = sparse.csr_array if matrix.format == "csr" else sparse.csc_array
    links = layout(parts, shape=matrix.shape)
    try:
        links.check_format()  # the kernels trust every index
    except ValueError as error:
        raise ValueError(f"graph is not a valid sparse matrix: {error}") from None
    unequal = _has_unequal_entries(matrix, lowest)
    links.sum_duplicates()
    if not links.data.all():
        links.eliminate_zeros()
    # Turning rows into columns is slow, and a symmetric matrix does not need it.
    if links.format == "csr" and not _is_mutual(links.indptr, links.indices):
        links = links.tocsc()
    return Links(links.indptr, links.indices, None, unequal)


def _has_unequal_entries(matrix: Any, lowest: Any) -> bool:
    """Whether a CSR or CSC matrix has two sizes of link, off its diagonal."""
    if matrix.dtype == bool or matrix.data.max(initial=0) == lowest:
        return False
    lines = np.arange(matrix.shape[0], dtype=np.int32)
    off_diagonal = matrix.indices != np.repeat(lines, np.diff(matrix.indptr))
    weights = matrix.data[off_diagonal & (matrix.data != 0)]
    return bool(np.any(weights != weights[:1]))


def _from_networkx(graph: Any) -> Links:
    nodes = list(graph)
    # For each person, a dict from each neighbour to the attributes of their link.
    circles = list(map(dict(graph.adjacency()).__getitem__, nodes))
    unequal = False
    if any(any(circle.values()) for circle in circles):
        circles, unequal = _without_weight_zero(nodes, circles, graph.is_multigraph())
    first = np.cumsum([0, *map(len, circles)])
    _check_size(len(nodes), first[-1])
    numbers = {node: k for k, node in enumerate(nodes)}
    numbered = nodes == list(range(len(nodes)))
    targets = array.array("I")  # fills faster than a NumPy array
    for circle in circles:
        try:
            targets.fromlist([*circle] if numbered else [numbers[x] for x in circle])
        except TypeError:  # a name such as 1.0
            targets.fromlist([numbers[x] for x in circle])
    return Links(
        first.astype(np.int32), np.frombuffer(targets, np.int32), nodes, unequal
    )


def _without_weight_zero(
    nodes: list[Any], circles: list[Any], multigraph: bool
) -> tuple[list[Any], bool]:
    """Each person's neighbours by a link that weighs something; and if those differ."""
    kept = []
    sizes: set[Any] = set()
    for node, circle in zip(nodes, circles, strict=True):
        if multigraph:
            weights = {other: _total(edges) for other, edges in circle.items()}
        else:
            weights = {other: edge.get("weight", 1) for other, edge in circle.items()}
        weights.pop(node, None)
        try:
            found = set(weights.values())
        except TypeError:
            raise TypeError(
                f"a link's weight must be one number; got {reprlib.repr(weights)} for "
                f"the links of {node!r}"
            ) from None
        if 0 in found:
            weights = {
                other: weight for other, weight in weights.items() if weight != 0
            }
        kept.append(weights)
        if len(sizes) < 2:
            sizes |= found - {0}
    return kept, len(sizes) > 1


def _total(edges: Any) -> float:
    """The weight of parallel edges. One that is no number counts as a plain link."""
    weights = [edge.get("weight", 1) for edge in edges.values()]
    return sum(float(each) if isinstance(each, Real) else 1.0 for each in weights)
