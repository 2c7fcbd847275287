"""Mend prose so that it points at nothing that an edition lacks.

It knows links, "chapter 4", "chapters 1 to 3", "figure 4.1", "exercise 4.2", "Part II",
and phrases such as "answer box" and "folded solution".

A later chapter, or another page
    It settles. Chapter 4 shows why.          It settles.
    There is a wave, and chapter 7 says why.  There is a wave.
    As chapter 4 shows, it fades.             As later work shows, it fades.
An earlier chapter
    Chapter 2 found that...                   Earlier work found that...
Some of a range
    You need chapters 1 to 4.                 You need chapters 1 and 3.
A preset, which needs the site
    Use `integrate`, or the laboratory.       Use `integrate`.
A box or a solution
    Find it, then use the answer box.         Find it.
"""

import dataclasses
import itertools
import math
import re

from tools.editions import Page

LINK = re.compile(r"\[(?P<text>[^\]]*)\]\((?P<file>[\w.-]+\.(?:md|ipynb))(#[^)]*)?\)")
_NUMBER = r"\d+(?:\.\d+)?"
NUMBERED = re.compile(
    rf"\b(?:(?P<many>[Cc]hapter|[Ff]igure|[Ee]xercise)s\s"
    rf"{_NUMBER}(?:(?:,? and |,? or |, | to |–){_NUMBER})*"
    rf"|[Cc]hapter\s\d+|(?:[Ff]igure|[Ee]xercise)\s\d+\.\d+|Part\s[IVX]+)"
    # "Chapter 9 of Murray" is in someone else's book.
    r"\b(?!\.\d| of (?:the paper|[A-Z\[*]))"
)
BOX = re.compile(r"(?i)\b(answer box(es)?|box (that checks|below|above))\b")
# Not a bare "the solution", which is as often that of an equation.
SOLUTION = re.compile(
    r"(?i)\b((folded|worked) solutions?|solutions? (to|of) exercises?"
    r"|solutions? below)"
)
ALTERNATIVE = re.compile(r"(?i)(, or |\bcan also\b[^.]*)$")
CODE_OR_MATHS = re.compile(r"\$\$.*?\$\$|\$[^$]+\$|`[^`]+`")
# The mark of a list, a quotation or a heading.
MARK = re.compile(r"\s*(?:(?:[-*>]|#+|\d+\.)\s+)*")
STOP = re.compile(r"[.?!][)”\"*]*(?=\s+[^\sa-z]|\s*$)")
CLAUSE = re.compile(
    r"; |, (?=(?:and|but|or|then|which|as|an? \w+ that) |in \w+ [\d.]+$)"
)


@dataclasses.dataclass
class Edition:
    """All the book's pages, the names of those that are kept, and whether boxes are."""

    book: list[Page]
    files: set[str]
    boxes: bool

    def __post_init__(self) -> None:
        self.chapter_of = {p.path.name: p.chapter for p in self.book if p.chapter}
        self.chapters = set(self.chapter_of.values())
        self.kept = {n for file, n in self.chapter_of.items() if file in self.files}

    def place_of(self, page: Page) -> float:
        """Its chapter. A page with none comes just before one, or after them all."""
        if page.chapter:
            return page.chapter
        position = [each.path for each in self.book].index(page.path)
        later = [each.chapter for each in self.book[position:] if each.chapter]
        return later[0] - 0.5 if later else math.inf

    def chapters_named(self, name: str) -> list[int]:
        """The chapters behind "Part II", "figure 3.1" or "chapters 1 to 3"."""
        if name.startswith("Part"):
            pages = (p for p in self.book if p.part.split(".")[0] == name)
            return [p.chapter for p in pages if p.chapter]
        if name.lower().startswith("figure") and "." not in name:
            return []  # the paper's figures have whole numbers
        named = [int(n) for n in re.findall(r"(?<![.\d])\d+", name)]
        for first, last in re.findall(r"(?<![.\d])(\d+)(?: to |–)(\d+)", name):
            named += range(int(first), int(last))
        return sorted(self.chapters.intersection(named))


@dataclasses.dataclass
class Pointer:
    start: int
    end: int
    # The words that can stand in its place, if any can.
    instead: str | None
    # Whether it only announces something, so that nothing is lost if it goes.
    signpost: bool


def mend(text: str, page: Page, edition: Edition) -> str:
    here = edition.place_of(page)
    lines, fenced = [], False
    for line in text.split("\n"):
        fenced ^= line.lstrip().startswith("```")
        mended = line if fenced else _mend_line(line, here, edition)
        if mended is not None:
            lines.append(mended)
        elif lines and not lines[-1]:
            lines.pop()
    return "\n".join(lines)


def unlink(text: str, files: set[str]) -> str:
    return LINK.sub(lambda to: to[0] if to["file"] in files else to["text"], text)


def _mend_line(line: str, here: float, edition: Edition) -> str | None:
    if not _pointers(line, here, edition):
        return line
    if line.startswith("|"):
        bars = [
            bar.start() for bar in re.finditer(r"(?<!\\)\||(?<!\|)$", _masked(line))
        ]
        entries = (line[a + 1 : b] for a, b in itertools.pairwise(bars))
        return f"|{'|'.join(_mend_entry(each, here, edition) for each in entries)}|"
    part = re.match(r"\*\*(Part [IVX]+)\.", line)
    if part and not edition.kept.intersection(edition.chapters_named(part[1])):
        return None  # the Welcome's paragraph on that part
    mark = MARK.match(line)
    assert mark
    body = _mend_sentences(line[mark.end() :], here, edition)
    return mark[0] + body if body else None


def _mend_entry(entry: str, here: float, edition: Edition) -> str:
    """One entry of a table. In the glossary, some are bare numbers of chapters."""
    links = list(LINK.finditer(entry))
    if links and all(link["text"].isdigit() for link in links):
        kept = ", ".join(link[0] for link in links if link["file"] in edition.files)
        return f" {kept or '–'} "
    return f" {_mend_sentences(entry, here, edition) or '–'} "


def sentences(text: str) -> list[str]:
    ends = [stop.end() for stop in STOP.finditer(_masked(text))]
    spans = itertools.pairwise([0, *ends, len(text)])
    pieces = (text[start:end].strip() for start, end in spans)
    return [piece for piece in pieces if piece]


def _mend_sentences(text: str, here: float, edition: Edition) -> str:
    mended = (_mend_sentence(each, here, edition) for each in sentences(text))
    return " ".join(filter(None, mended))


def _mend_sentence(sentence: str, here: float, edition: Edition) -> str:
    pointers = _pointers(sentence, here, edition)
    if len(pointers) > 1 and pointers[-1].end == len(sentence) - 1:
        # Rather than say "earlier work" twice.
        pointers[-1].signpost |= _is_vague(pointers[-1])
    # From the right, so that a change moves none of those still to come.
    for pointer in reversed(pointers):
        if pointer.end > len(sentence):
            continue
        shorter = _without(sentence, pointer, edition) if pointer.signpost else None
        if shorter is not None:
            sentence = shorter
        elif pointer.instead is None:
            return ""
        else:
            before, after = sentence[: pointer.start], sentence[pointer.end :]
            sentence = before + pointer.instead + after
    return sentence


def _without(sentence: str, pointer: Pointer, edition: Edition) -> str | None:
    """The sentence less the aside or the clause that points, if it can be spared."""
    masked = _masked(sentence)
    for aside in re.finditer(r"\s*\([^()]*\)", masked):
        if aside.start() < pointer.start < aside.end():
            return sentence[: aside.start()] + sentence[aside.end() :]
    cuts = [clause.start() for clause in CLAUSE.finditer(masked)]
    cuts = [cut for cut in cuts if cut < pointer.start]
    cut = cuts[-1] if cuts else 0
    links = [to[0] if _is_preset(to) else to[2] for to in LINK.finditer(sentence, cut)]
    unpaired = masked.count("(") != masked.count(")") or masked[cut:].count("**") % 2
    if unpaired or edition.files.intersection(links):
        return None
    if not cuts:
        return "" if pointer.start == 0 or (links and not _is_vague(pointer)) else None
    # What was the middle of a list of links is now its end.
    kept = re.sub(r"(?<=\)), (?=\[[^\]]*\]\([^)]*\)$)", " and ", sentence[:cut])
    stop = re.search(r"[.?!][)”\"*]*$", masked)
    return kept + (stop[0] if stop else "")


def _pointers(text: str, here: float, edition: Edition) -> list[Pointer]:
    """Each mention of something that the edition lacks, from left to right."""
    plain = CODE_OR_MATHS.sub(lambda found: "_" * len(found[0]), text)
    found = []
    for link in LINK.finditer(plain):
        if _is_preset(link) and here < math.inf:
            # It goes where it is only another way, and else becomes a plain link.
            words = f"[{text[slice(*link.span('text'))]}]({link['file']})"
            optional = bool(ALTERNATIVE.search(plain, 0, link.start()))
            found.append(Pointer(*link.span(), words, optional))
        elif link["file"] not in edition.files:
            chapter = edition.chapter_of.get(link["file"], math.inf)
            words = text[slice(*link.span("text"))]
            words = NUMBERED.sub(_vaguely(chapter >= here, link.start(), text), words)
            found.append(Pointer(*link.span(), words, chapter >= here))
    plain = _masked(text)
    for name in NUMBERED.finditer(plain):
        named = edition.chapters_named(name[0])
        kept = [n for n in named if n in edition.kept]
        if named and not kept:
            later = named[0] > here
            found.append(
                Pointer(*name.span(), _vaguely(later, name.start(), text), later)
            )
        elif name["many"] and kept != named:
            found.append(Pointer(*name.span(), _only(kept, name), signpost=False))
    for kind in [SOLUTION] if edition.boxes else [SOLUTION, BOX]:
        found += [Pointer(*it.span(), None, True) for it in kind.finditer(plain)]
    return sorted(found, key=lambda pointer: pointer.start)


def _vaguely(later: bool, place: int, sentence: str) -> str:
    words = "later work" if later else "earlier work"
    return words if re.search(r"\w", sentence[:place]) else words.capitalize()


def _is_preset(link: re.Match[str]) -> bool:
    """Only the site's laboratory reads a setting from its address."""
    return "=" in (link[3] or "")


def _is_vague(pointer: Pointer) -> bool:
    return bool(re.search("(?i)(earlier|later) work", pointer.instead or ""))


def _only(kept: list[int], name: re.Match[str]) -> str:
    """From "chapters 1 to 4" to "chapters 1, 2 and 4"."""
    numbered = re.findall(r"\d+\.\d+", name[0])
    numbers = [n for n in numbered if int(float(n)) in kept] or list(map(str, kept))
    *others, last = numbers
    if not others:
        return f"{name['many']} {last}"
    return f"{name['many']}s {', '.join(others)} and {last}"


def _masked(text: str) -> str:
    """The text at the same length, with code, maths and links blanked out."""
    for pattern in (CODE_OR_MATHS, re.compile(r"\[[^\]]*\]\([^)]*\)")):
        text = pattern.sub(lambda found: "_" * len(found[0]), text)
    return text
