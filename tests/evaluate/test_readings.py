"""Sheets in doubt."""

import pytest

from builders import obligation, sheet
from scenarios import doubt, judged, quoted, verdicts

TWO_VOLUMES = doubt("min_volume", "100", "200")


@pytest.mark.parametrize(("quantity", "verdict"), [(200, "compliant"), (150, "undetermined"), (50, "breach")])
def test_a_verdict_stands_where_the_candidates_agree(tmp_path, quantity, verdict):
    report = judged(tmp_path, quoted(quantity=quantity), sheet(findings=[TWO_VOLUMES]))
    assert report.verdict == verdict
    assert report.sessions[0].presence == ("100.00" if quantity >= 100 else "0.00")
    assert report.doubts[0].decisive == (verdict == "undetermined")
    assert report.doubts[0].settle[1] == 'bvbextract sheet.pdf --set min_volume=200 --reason "WHY"'


def test_a_month_can_be_sure_though_its_sessions_are_not(tmp_path):
    report = judged(tmp_path, quoted(), sheet(findings=[TWO_VOLUMES], max_absent_sessions=1))
    assert (verdicts(report), report.verdict) == (["undetermined"], "compliant")


def test_doubts_are_combined(tmp_path):
    both = sheet(max_absent_sessions=1, findings=[TWO_VOLUMES, doubt("max_absent_sessions", "1", "0")])
    assert judged(tmp_path, quoted(), both).verdict == "undetermined"
    assert judged(tmp_path, quoted(quantity=200), both).verdict == "compliant"


def test_an_unreadable_figure_is_judged_by_its_candidates(tmp_path):
    unreadable = sheet(min_volume="unreadable", findings=[TWO_VOLUMES])
    assert judged(tmp_path, quoted(quantity=200), unreadable).verdict == "compliant"


@pytest.mark.parametrize(
    "fields",
    [
        {"min_presence": "not_stated", "findings": [doubt("min_presence", code="missing")]},
        {"max_spread": "unreadable", "findings": [doubt("max_spread", "1", "2")]},
        {"min_volume": "not_stated", "findings": [doubt("participant")]},
        {"findings": [doubt("max_spread", "1", code="ocr_unsure")]},
        {"findings": [doubt("row_4", code="not_understood")]},
        {"findings": [doubt("symbols", "ABC", "ABO")]},
        {"findings": [doubt("effective_from")]},
    ],
)
@pytest.mark.parametrize("quantity", [1, 100])
def test_an_open_doubt_gives_no_verdict(tmp_path, fields, quantity):
    report = judged(tmp_path, quoted(quantity=quantity), sheet(**fields))
    assert (report.verdict, verdicts(report)) == ("undetermined", ["undetermined"])


def test_a_doubt_with_no_bearing_only_warns(tmp_path):
    report = judged(tmp_path, quoted(), sheet(findings=[doubt("participant"), doubt("min_term")]))
    assert report.verdict == "compliant"
    assert report.warnings == ("sheet.pdf needs review (min_term, participant); the verdict does not depend on it.",)


def test_a_doubt_touches_only_its_obligation(tmp_path):
    two = sheet(
        obligations=[obligation(), obligation(symbols=["XYZ"])], findings=[doubt("min_volume", obligations=[2])]
    )
    assert verdicts(judged(tmp_path, quoted() + quoted(symbol="XYZ"), two)) == ["met", "undetermined"]


def test_a_doubtful_start_leaves_open_the_days_between_its_candidates(tmp_path):
    starts = sheet(effective_from="2025-05-08", findings=[doubt("effective_from", "2025-05-06", "2025-05-08")])
    report = judged(tmp_path, quoted(validity="gtc"), starts, last_day="2025-05-08")
    assert [(s.date.day, s.verdict) for s in report.sessions] == [(6, "undetermined"), (7, "undetermined"), (8, "met")]
    assert report.verdict == "undetermined"
    assert judged(tmp_path, quoted(), starts, last_day="2025-05-08").verdict == "breach"
