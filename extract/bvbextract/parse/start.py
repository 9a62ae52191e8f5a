"""The day from which a sheet holds, and the decision that approved it."""

import re

from bvbextract.parse.claims import stray
from bvbextract.parse.dates import Date, dates_in, second_readings
from bvbextract.parse.outline import Outline
from bvbextract.parse.passage import Passage
from bvbschemas.sheet import Approval, Code, Finding

REACH = 7  # tokens between a cue and its date
CUES = ("start", "end", "approval", "dated_otherwise", "unrelated")

Dated = tuple[Passage, Date]


def start_of(outline: Outline) -> tuple[Dated | None, list[Finding]]:
    dated = [
        (_meaning(sentence, date, sentence in outline.heading), (sentence, date))
        for sentence in outline.sentences
        for date in dates_in(sentence, outline.english)
    ]
    ends = [stray("note", sentence) for meaning, (sentence, _) in dated if meaning == "end" and _binds(sentence)]
    for meaning in ("start", "weak_start", "unknown"):
        if found := [place for own, place in dated if own == meaning]:
            return found[0], ends + _doubts(found, outline.english, sure=meaning != "unknown")
    return None, ends + _undated(outline.heading)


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
    nearest = max(cues, key=lambda mention: mention.end, default=None)
    if nearest and date.start - nearest.end <= (REACH if nearest.concept in ("start", "end") else 2 * REACH):
        return nearest.concept
    if not in_heading:
        return "other"
    led = any(0 <= date.start - mention.end <= 3 for mention in sentence.find("weak_start"))
    if not _binds(sentence) and len(sentence) > date.end - date.start + 2:
        return "other"
    return "weak_start" if led else "unknown" if sentence.find("role") else "other"


def _binds(sentence: Passage) -> bool:
    return any(map(sentence.find, ("role", "labels", "topic", "column_head", "start")))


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
        why = "The start date can be read in more than one way"
    elif not sure:
        why = "It is not clear that this date is the start"
    else:
        return []
    candidates = tuple(dict.fromkeys(map(str, days)))
    message = f"{why}: {sentence.quoted}"
    return [
        Finding(code=code, field="effective_from", candidates=candidates, message=message, evidence=sentence.evidence)
    ]


def _undated(heading: list[Passage]) -> list[Finding]:
    """A title that says "starting" and then digits that make no date."""
    for sentence in heading:
        for cue in sentence.find("start"):
            rest = sentence.part(cue.start, cue.end + REACH)
            if re.search(r"\d", rest.text) or (len(sentence) - cue.end < 3 and not sentence.text.endswith(".")):
                message = f"The start date could not be made out in {rest.quoted}"
                return [Finding(code="not_understood", field="effective_from", message=message, evidence=rest.evidence)]
    return []
