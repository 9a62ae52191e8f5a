"""Figures that bind nobody: a worked example, and the old figure beside a new one."""

from collections.abc import Iterator

from bvbextract.language.figures import Figure, figures_in
from bvbextract.language.passage import Passage

FROM, TO = (("de", "la"), ("from",)), ("la", "to")


def without_asides(passage: Passage) -> Passage:
    for cue in passage.find("history")[:1]:  # a capital starts it, if the sentence before had no full stop
        return without_asides(passage.part(0, cue.start * passage[cue.start].capital))
    aside = {index for start, end in _asides(passage) for index in range(start, end)}
    return Passage(token for index, token in enumerate(passage) if index not in aside) if aside else passage


def _asides(passage: Passage) -> Iterator[tuple[int, int]]:
    for cue in passage.find("aside"):
        yield cue.start, _end_of_remark(passage, cue.start)
    figures = [figure for figure in figures_in(passage) if figure.number and not figure.weak]
    for old in figures if len(figures) > 1 else ():
        cues = [cue for cue in passage.find("former") if 0 <= old.start - cue.end <= 1]
        if cues:
            yield cues[0].start, old.end
        elif (lead := _changed_from(passage, old, figures)) is not None:
            yield lead, old.end
            yield from ((verb.start, verb.end) for verb in passage.find("change"))


def _end_of_remark(passage: Passage, start: int) -> int:
    """The closing bracket of a remark in brackets; else the end of its sentence, or of its item in a list."""
    opened = [token.text for token in passage.part(0, start) if token.text in "()"][-1:] == ["("]
    items = passage.find("labels") and passage.find("labels")[0].start < start
    ends = ")" * opened or ";" * bool(items)
    return next((index for index in range(start, len(passage)) if passage.plain(index) == ends), len(passage))


def _changed_from(passage: Passage, old: Figure, figures: list[Figure]) -> int | None:
    """Where "from 3%" starts, in "changes from 3% to 2%" or "changes to 2% from 3%"."""
    before = tuple(token.plain for token in passage.part(old.start - 2, old.start))
    lead = next((old.start - len(words) for words in FROM if before[-len(words) :] == words), None)
    new = (f for f in figures if passage.plain(f.start - 1) in TO and (f.start - 1 == old.end or f.end == lead))
    return lead if passage.find("change") and any(new) else None
