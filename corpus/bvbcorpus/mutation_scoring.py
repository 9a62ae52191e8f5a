"""Whether bvbextract notices a mutation of a sheet that it passes."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from difflib import SequenceMatcher
from random import Random
from typing import Any, Literal, get_args

from bvbcorpus import office, plaintext
from bvbcorpus.document import Document
from bvbcorpus.figures import expected, invent
from bvbcorpus.mutations import Mutation, mutate
from bvbcorpus.scoring import grade
from bvbcorpus.specimens import TABLES, voice_for
from bvbcorpus.terms import with_a_term
from bvbcorpus.wording import compose
from bvbextract.pipeline import sheets_in
from bvbschemas import InputError, Sheet
from bvbschemas.text import printable

Outcome = Literal["finding", "refused", "read otherwise", "silent"]

PER_SHEET = 10
MOST_TRIES = 50
# No name is ever edited, so one that changes has only swallowed the edit.
NOT_TERMS = {"source", "evidence", "passages", "notices", "approval", "participant", "issuer", "product"}


@dataclass(frozen=True)
class Trial:
    seed: int
    mutation: Mutation
    outcome: Outcome


def trials(seed: int) -> list[Trial]:
    """Mutations of the seed's first sheet that is read right. One seed in four has a term beyond fixed figures."""
    rng = Random(seed)
    for _ in range(MOST_TRIES):
        voice, layout = voice_for(rng), rng.choice((*TABLES, "circular"))
        figures = invent(rng, layout)
        document, answer = with_a_term(voice) if seed % 4 == 0 else (compose(figures, layout, voice), expected(figures))
        form = rng.choice((plaintext.tabs, plaintext.pipes, None)), rng.choice(plaintext.WIDTHS)
        sheet = _read(document, *form)
        if sheet and sheet.status == "ok" and grade(answer, sheet)[0] == "right":
            mutations = [mutate(document, voice) for _ in range(PER_SHEET)]
            return [Trial(seed, each, outcome(sheet, _read(each.document, *form))) for each in mutations]
    raise InputError(
        f"seed {seed}", f"none of {MOST_TRIES} sheets passes, so there is none to mutate", "Mend that first"
    )


def outcome(before: Sheet, after: Sheet | None) -> Outcome:
    if after is None or after.findings:
        return "finding" if after else "refused"
    new = set(_terms(after.model_dump())) - set(_terms(before.model_dump()))
    return "read otherwise" if new else "silent"  # to lose a term is no way to read an edit


def _read(document: Document, grid: plaintext.Grid | None, width: int) -> Sheet | None:
    """As plain text, or else as a web page: both are far quicker than a PDF, and reach the same parser."""
    data = "\n\n".join(plaintext.blocks_of(document, grid, width)).encode() if grid else office.web_page(document)
    try:
        return sheets_in(data, "specimen")[0]
    except InputError:
        return None


def _terms(value: Any, *path: object) -> Iterator[tuple[object, ...]]:
    """Each value that is read, after the keys that lead to it."""
    if isinstance(value, dict | tuple | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from () if key in NOT_TERMS else _terms(inner, *path, key)
    elif value not in (None, "not_stated"):
        yield *path, value


def summary(done: Iterable[Trial]) -> str:
    """Markdown: a table by edit, then each silent mutation, and each spliced sentence that was taken for a term."""
    tallies: dict[str, Counter[Outcome]] = defaultdict(Counter)
    listed = []
    for trial in sorted(done, key=lambda trial: trial.mutation.edit):
        change = trial.mutation
        tallies[change.edit.replace("_", " ")][trial.outcome] += 1
        if trial.outcome == "silent" or (trial.outcome, change.edit) == ("read otherwise", "splice"):
            where = f"seed {trial.seed}, {change.edit} in a {change.place}"
            listed.append(printable(f"- {trial.outcome}: {where}: {_difference(change.before, change.after)}"))
    tallies["all"] = sum(tallies.values(), Counter())
    rows = [[name, tally.total(), *map(tally.__getitem__, get_args(Outcome))] for name, tally in tallies.items()]
    table = [["mutation", "tried", *get_args(Outcome)], ["---", *["---:"] * 5], *rows]
    return "\n".join([*(f"| {' | '.join(map(str, row))} |" for row in table), "", *sorted(listed, reverse=True), ""])


def _difference(before: str, after: str) -> str:
    """The passage, with the words that went and came as [old => new]."""
    old, new = before.split(), after.split()
    changed = [block for block in SequenceMatcher(None, old, new, autojunk=False).get_opcodes() if block[0] != "equal"]
    (_, start, _, new_start, _), (_, _, end, _, new_end) = changed[0], changed[-1]
    gone, come = " ".join(old[start:end]), " ".join(new[new_start:new_end])
    return " ".join([*old[:start][-15:], f"[{gone} => {come}]", *old[end:][:15]])
