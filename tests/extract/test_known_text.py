"""Every example and counter-example that stands beside a wording in the data."""

import pytest

from bvbextract.language.vocabulary import vocabulary
from reading import table

WORDINGS = vocabulary().wordings.by_kind.values()


@pytest.mark.parametrize(("family", "text"), [(each.family, text) for each in WORDINGS for text in each.examples])
def test_an_example_passes(family, text):
    sheet = table(more=f"\n{text}")
    assert sheet.findings == ()
    assert (sheet.passages[-1].outcome == "harmless") == (family == "harmless")


@pytest.mark.parametrize("text", [text for each in WORDINGS for text in each.counter_examples])
def test_a_counter_example_is_quoted_by_a_finding(text):
    assert any(text in finding.message for finding in table(more=f"\n{text}").findings)


@pytest.mark.parametrize(
    "wording", [each for each in WORDINGS if each.needs and each.family != "terms"], ids=lambda w: w.kind
)
def test_every_clause_and_harmless_kind_shows_both_sides(wording):
    assert wording.examples
    assert wording.counter_examples
