"""The mutations and the documents with further terms."""

import re
from random import Random

import pytest

from builders import sheet
from bvbcorpus.figures import invent
from bvbcorpus.mutation_scoring import Trial, outcome, summary, trials
from bvbcorpus.mutations import EDITS, Mutation, mutate
from bvbcorpus.phrases import Voice
from bvbcorpus.terms import with_a_term
from bvbcorpus.wording import compose
from bvbschemas.text import fold


def texts(document):
    cells = [cell for row in (document.table.body if document.table else ()) for cell in row]
    return [document.letterhead, document.title, *cells, *document.paragraphs, document.footer]


@pytest.mark.parametrize("language", ["ro", "en"])
def test_a_mutation_changes_one_passage_and_edits_nothing_idle(language):
    seen = set()
    for seed in range(120):
        rng = Random(seed)
        voice, figures = Voice(rng, language, "cedilla"), invent(rng, layout := rng.choice(["rows", "circular"]))
        document = compose(figures, layout, voice)
        for mutation in (mutate(document, voice) for _ in range(4)):
            pairs = zip(texts(document), texts(mutation.document), strict=True)
            assert [pair for pair in pairs if pair[0] != pair[1]] == [(mutation.before, mutation.after)]
            assert fold(figures.participant or "") in fold(" ".join(texts(mutation.document)))
            assert mutation.edit == "splice" or not re.search(r"SPECIMEN|000 \d\d |Decizia|Decision", mutation.before)
            seen |= {mutation.edit, mutation.place}
    assert seen == {*EDITS, "title", "cell", "footnote", "note", "margin"}


@pytest.mark.parametrize("language", ["ro", "en"])
def test_every_term_is_worded_and_expected(language):
    seen = set()
    for seed in range(200):
        document, answer = with_a_term(Voice(Random(seed), language, "comma"))
        assert not re.search(r"(?<!_)\{|\bNone\b", " ".join(texts(document)))
        seen |= set(re.findall(r"\w+", str(answer)))
    terms = "effective_until hours min_monthly_presence value percent_of_mid percent_of_ask day time stressed bid"
    assert seen >= {*terms.split(), "amendment", "withdrawal"}


def test_a_mutation_is_silent_unless_it_shows_in_the_terms_or_in_a_finding():
    doubt = {"code": "not_understood", "field": "note_1", "message": "?"}
    before = sheet()
    assert outcome(before, before.changed(notices=("other",), issuer="Alfa Mondays are excluded")) == "silent"
    assert outcome(before, before.changed(effective_until="2099-01-05")) == "read otherwise"
    assert outcome(before, before.changed(findings=[doubt])) == "finding"
    assert outcome(before.changed(effective_from="2025-01-06"), before.changed(effective_from=None)) == "silent"
    assert outcome(before, None) == "refused"


@pytest.mark.parametrize("first", [0, 10, 20])
def test_no_mutation_is_silent(first):
    done = [trial for seed in range(first, first + 10) for trial in trials(seed)]
    assert len(done) == 100
    assert "silent" not in {trial.outcome for trial in done}, summary(done)


def test_the_summary_shows_each_silent_mutation():
    mutation = Mutation("swap_word", "cell", "at least 80%", "at most 80%", None)
    lines = summary([Trial(7, mutation, "silent"), Trial(8, mutation, "finding")]).splitlines()
    assert "| all | 2 | 1 | 0 | 0 | 1 |" in lines
    assert lines[-1] == "- silent: seed 7, swap_word in a cell: at [least => most] 80%"
