import json
from pathlib import Path

import pytest
from pydantic import ValidationError

from builders import sheet
from bvbschemas import InputError, load_sheets
from bvbschemas.__main__ import json_schemas
from bvbschemas.report import Month, Session
from bvbschemas.stored import parse_sheets

CONFLICT = {"code": "conflict", "field": "min_volume", "candidates": ["100", "200"], "message": "Two figures."}


def test_the_committed_json_schemas_are_current():
    for name, schema in json_schemas().items():
        committed = Path(__file__).parents[2] / "schemas" / name
        assert committed.read_text() == schema, "run: python -m bvbschemas schemas"


@pytest.mark.parametrize(
    ("fields", "objection"),
    [
        ({"min_presence": 101}, "at most 100"),
        ({"min_volume": "1.5"}, "whole number"),
        ({"min_volume": 0}, "above zero"),
        ({"max_spread": "1 days"}, "takes percent_of_bid or "),
        ({"max_spread": "NaN"}, "finite"),
        ({"min_volume": "not_stated"}, "cannot be ok"),
        ({"min_term": "unreadable"}, "cannot be ok"),
        ({"status": "ok", "findings": [CONFLICT]}, "exactly when"),
        ({"status": "needs_review"}, "exactly when"),
        ({"findings": [CONFLICT | {"candidates": ["many"]}]}, "must be a number"),
        ({"findings": [CONFLICT | {"obligations": [2]}]}, "not there"),
        ({"obligations": [{"min_volume": {"state": "stated"}}]}, "needs a value"),
        ({"obligations": []}, "at least 1"),
    ],
)
def test_nonsense_is_impossible(fields, objection):
    with pytest.raises(ValidationError, match=objection):
        sheet(**fields)


def test_a_report_cannot_contradict_itself():
    session = {"date": "2025-05-05", "symbol": "A", "subject": "A", "sheet": "a", "verdict": "met", "presence": "50"}
    with pytest.raises(ValidationError, match="add up"):
        Session(**session, obligated_ns=10, present_ns=5, lost_ns={"spread": 4})
    counts = dict.fromkeys(
        ("absences_left", "sessions", "sessions_met", "sessions_without_quote", "sessions_near_limit"), 0
    )
    rest = {"mean_presence": None, "weighted_presence": None, "whole_month": True}
    with pytest.raises(ValidationError, match="breach exactly when"):
        Month(month="2025-05", subject="A", missed=1, allowed=0, verdict="compliant", **counts, **rest)


def test_figures_are_written_as_exact_strings():
    written = json.loads(sheet(max_spread="0.10", min_volume="1E+3").model_dump_json())["obligations"][0]
    assert (written["max_spread"]["value"], written["min_volume"]["value"]) == ("0.1", "1000")
    assert written["min_series"] == {"state": "not_stated"}


@pytest.mark.parametrize("form", ["{0}\n{1}\n", "[{0}, {1}]", "\ufeff{0}\r\n\r\n{1}"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_stored_sheets_open_whole(tmp_path, form, encoding):
    sheets = [sheet(participant="Țară"), sheet(findings=[CONFLICT])]
    (tmp_path / "two.json").write_text(form.format(*(s.model_dump_json(indent=1) for s in sheets)), encoding)
    assert load_sheets(tmp_path) == sheets


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda text: "", "it is empty"),
        (lambda text: text[:50], "line 1: the JSON is broken or cut short"),
        (lambda text: "%PDF-1.4", "not sheet JSON"),
        (lambda text: text.replace('"role"', '"rolle"'), "unknown field rolle"),
        (lambda text: text.replace('"schema_version":1', '"schema_version":3'), "newer than this release"),
        (lambda text: text.replace('"role"', '"status":"ok","role"'), "status is given twice"),
    ],
)
def test_spoilt_json_is_refused_clearly(spoil, cause):
    with pytest.raises(InputError, match=f"^stored.*{cause}"):
        parse_sheets(spoil(sheet().model_dump_json()).encode(), "stored")
