"""The day from which a sheet holds, and the decision that approved it."""

import re

from bvbextract.language.dates import YEAR, Date, dates_in, second_readings
from bvbextract.language.figures import figures_in
from bvbextract.language.passage import Passage
from bvbextract.layout.outline import Outline
from bvbextract.meaning.claims import Stray
from bvbschemas.sheet import Approval, Code, Finding

CUES = {"start": 7, "end": 4, "approval": 14, "dated_otherwise": 3, "unrelated": 8}  # most tokens from cue to date
DATE_LIKE = re.compile(r"\b(19|2[0O])[\dO]{2}\b|\d\w?[.,/-]\w\w?[.,/-]\w\w")  # a year, or three parts

Dated = tuple[Passage, Date]


def start_of(outline: Outline) -> tuple[Dated | None, list[Finding]]:
    dated = [
        (_meaning(sentence, date, sentence in outline.heading), (sentence, date))
        for sentence in outline.sentences
        for date in dates_in(sentence, outline.english)
    ]
    for meaning in ("start", "weak_start", "unknown"):
        if found := [place for own, place in dated if own == meaning]:
            return found[0], _doubts(found, outline.english, sure=meaning != "unknown")
    return None, _undated(outline)


def end_dates(sentences: list[Passage]) -> list[Stray]:
    """A sheet has no field for its last day, so one that names it goes to review."""
    ending = [s for s in sentences if any(_meaning(s, date, False) == "end" for date in dates_in(s))]
    return [Stray("note", sentence) for sentence in ending if _binds(sentence) or sentence.find("validity")]


def approval_of(sentences: list[Passage]) -> Approval | None:
    for sentence in sentences:
        for cue in sentence.find("approval")[:1]:
            rest = sentence.part(cue.start)
            number = re.search(r"\b(?:nr|no|number)\b\.?\s*(\d+)", rest.text, re.IGNORECASE)
            dates = [date for date in dates_in(sentence) if _meaning(sentence, date, False) == "approval"]
            days = [day for date in dates for day in date.readings]
            if (number or days) and "c.n.v.m" not in rest.text.lower():  # the exchange's own licence, in its footer
                return Approval(
                    decision=number and number[1], date=days[0] if days else None, evidence=sentence.evidence
                )
    return None


def _meaning(sentence: Passage, date: Date, in_heading: bool) -> str:
    """What the nearest cue before a date makes of it."""
    earlier = [other.end for other in dates_in(sentence) if other.end <= date.start]
    cues = [m for cue in CUES for m in sentence.find(cue) if max(earlier, default=0) <= m.start and m.end <= date.start]
    if near := [mention for mention in cues if date.start - mention.end <= CUES[mention.concept]]:
        return max(near, key=lambda mention: mention.end).concept
    numbered = any(0 < date.start - mention.end <= 3 for mention in sentence.find("reference"))
    led = any(0 <= date.start - mention.end <= 3 for mention in sentence.find("weak_start"))
    alone = len(sentence) <= date.end - date.start + 3
    if numbered:
        return "other"
    if _binds(sentence) or (alone and led):
        return "weak_start" if led and in_heading else "unknown"
    keyed = sentence.plain(date.start - 1) == ":" or (date.start < 6 and sentence[0].lemma in ("data", "date"))
    return "unknown" if keyed or sentence.plain(date.start - 2) == "data" else "other"


def _binds(sentence: Passage) -> bool:
    return any(map(sentence.find, ("role", "labels", "topic", "this_sheet", "start")))


def _doubts(found: list[Dated], english: bool, sure: bool) -> list[Finding]:
    days = [day for _, date in found for day in date.readings]
    seconds = [second_readings(sentence, date, english) - set(date.readings) for sentence, date in found]
    sentence = found[0][0]
    code: Code = "ambiguous"
    if not days:
        code, why = "not_understood", "The start date has no year, or does not exist"
    elif all(seconds):
        code, why = "ocr_unsure", "The start date could not be read with certainty"
        days += sorted(day for day in seconds[0] if day)
    elif len(set(days)) > 1:
        why = "Several dates may be the start" if found[1:] else "The start date can be read in more than one way"
    elif not sure:
        why = "It is not clear that this date is the start"
    else:
        return []
    candidates = tuple(dict.fromkeys(map(str, days)))
    message = f"{why}: {sentence.quoted}"
    return [
        Finding(code=code, field="effective_from", candidates=candidates, message=message, evidence=sentence.evidence)
    ]


def _undated(outline: Outline) -> list[Finding]:
    """Words that say "starting", and then what makes no date."""
    for sentence in outline.sentences:
        for cue in sentence.find("start"):
            rest = sentence.part(cue.start, cue.end + CUES["start"])
            cut_short = len(sentence) - cue.end < 3 and not sentence.text.endswith(".")
            in_title = sentence in outline.heading and (re.search(r"\d", rest.text) or cut_short)
            if in_title or _has_spoilt_date(sentence, cue.end):
                message = f"The start date could not be made out in {rest.quoted}"
                return [Finding(code="not_understood", field="effective_from", message=message, evidence=rest.evidence)]
    return []


def _has_spoilt_date(sentence: Passage, start: int) -> bool:
    """Whether something like a date follows a cue, before any quantity, law or other date does."""
    stops = sentence.covered("reference", "end", "approval", "dated_otherwise")
    quantities = (figure for figure in figures_in(sentence) if figure.unit not in ("bare", "other"))
    stops |= {f.start for f in quantities if not YEAR.fullmatch(sentence.plain(f.end))}  # "iunie" may read as "luni"
    end = min(index for index in (*stops, start + CUES["start"]) if index >= start)
    return bool(DATE_LIKE.search(sentence.part(start, end).text))
