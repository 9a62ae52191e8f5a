import json
import re
import sys
from pathlib import Path

import pytest

from bvbcorpus.scoring import Mark, grade, summary
from bvbschemas import Sheet

ANSWER = {
    "status": "ok",
    "participant": "Olteț Securities",
    "obligations": [
        {"symbols": ["PLN"], "min_volume": "500", "max_spread": "1.5 percent_of_bid", "min_presence": "80"}
    ],
}
CONFLICT = ANSWER | {"status": "needs_review", "conflicts": {"min_volume": ["1000", "500"]}}


def read(volume="500", doubt=None, candidates=(), copies=1, participant="OLTET Securities", **more):
    obligation = {
        "symbols": ["PLN"],
        "min_volume": {"state": "stated", "value": volume},
        "max_spread": {"state": "stated", "value": "1.50", "unit": "percent_of_bid"},
        "min_presence": {"state": "stated", "value": "80"},
    }
    return Sheet(
        schema_version=2,
        status="needs_review" if doubt else "ok",
        source={"name": "a.pdf", "sha256": "0"},
        participant=participant,
        obligations=[obligation | more] * copies,
        findings=[{"code": "conflict", "field": doubt, "candidates": candidates, "message": "?"}] if doubt else [],
    )


@pytest.mark.parametrize(
    ("answer", "sheet", "wanted"),
    [
        (ANSWER, read(), "right"),
        (ANSWER, read(doubt="max_spread"), "flagged"),
        (ANSWER, read("5000", doubt="min_volume"), "flagged"),
        (ANSWER, read(copies=2, doubt="symbols"), "flagged"),
        (ANSWER, read("5000"), "silently wrong"),
        (ANSWER, read("5000", doubt="max_spread"), "silently wrong"),
        (ANSWER, read(copies=2), "silently wrong"),
        (ANSWER, read(participant=None), "silently wrong"),
        (ANSWER, read(min_term={"state": "not_applicable"}), "silently wrong"),
        (ANSWER | {"status": "needs_review"}, read(), "silently wrong"),
        (CONFLICT, read(doubt="min_volume", candidates=["500", "1000"]), "right"),
        (CONFLICT, read(doubt="min_volume", candidates=["500", "100"]), "flagged"),
        (CONFLICT, read(doubt="max_spread"), "silently wrong"),
    ],
)
def test_grades(answer, sheet, wanted):
    assert grade(answer, sheet)[0] == wanted


BAND = {"when": {"bid": {"below": "2"}}, "max_spread": {"state": "stated", "value": "2", "unit": "factor"}}
PROBES = [
    {"when": {"bid": bid}, "parameter": "max_spread", "figure": f"{figure} percent_of_bid"}
    for bid, figure in (("1.99", "3"), ("2", "1.5"))
]
BANDED = ANSWER | {"obligations": [ANSWER["obligations"][0] | {"probes": PROBES}]}


@pytest.mark.parametrize(
    ("answer", "sheet", "wanted"),
    [
        (BANDED, read(variants=[BAND]), "right"),
        (BANDED, read(variants=[BAND | {"when": {"bid": {"at_most": "2"}}}]), "silently wrong"),
        (BANDED, read(variants=[BAND | {"when": {"stressed": True}}]), "silently wrong"),
        (BANDED, read(), "silently wrong"),
        (BANDED, read(doubt="note_1"), "flagged"),
        (ANSWER, read(variants=[BAND]), "silently wrong"),
        (ANSWER, read(hours={"start": "11:00"}, doubt="note_1"), "silently wrong"),
    ],
)
def test_grades_of_terms_beyond_fixed_figures(answer, sheet, wanted):
    assert grade(answer, sheet)[0] == wanted


def test_the_summary_counts_by_class_and_group_and_gives_reasons():
    lines = summary(
        [
            Mark(Path("1.native.pdf"), "right", ""),
            Mark(Path("2.native.pdf"), "flagged", "refused"),
            Mark(Path("3.no-rules.pdf"), "right", ""),
            Mark(Path("4.poor-fax.pdf"), "silently wrong", "min_volume should be 5, is 6"),
        ]
    ).splitlines()
    assert "| native | 2 | 1 | 1 | 0 | 50.0% |" in lines
    assert "| text layer | 3 | 2 | 1 | 0 | 66.7% |" in lines
    assert "| poor scans | 1 | 0 | 0 | 1 | 0.0% |" in lines
    assert lines[-2:] == [
        "- silently wrong: 4.poor-fax.pdf: min_volume should be 5, is 6",
        "- flagged: 2.native.pdf: refused",
    ]


@pytest.fixture
def corpus(run):
    return lambda *arguments: run(sys.executable, "-m", "bvbcorpus", *arguments)


def test_a_silently_wrong_sheet_fails_the_run_and_a_refused_one_is_flagged(corpus, tmp_path):
    corpus("generate", tmp_path, "--seeds", "1", "--classes", "native")
    answer = tmp_path / "0001.native.expected.json"
    answer.write_text(json.dumps(json.loads(answer.read_bytes()) | {"effective_from": "1999-01-04"}))
    (tmp_path / "menu.txt").write_text("Soup of the day, 12 lei")
    (tmp_path / "menu.expected.json").write_text(json.dumps(ANSWER), encoding="utf-16")
    done = corpus("score", tmp_path)
    assert done.returncode == 1, done.stderr
    assert "- silently wrong: 0001.native.pdf: effective_from should be 1999-01-04" in done.stdout
    assert "- flagged: menu.txt: refused: " in done.stdout


@pytest.mark.parametrize(
    ("files", "complaint"),
    [
        ({}, "holds no NAME.expected.json"),
        ({"a.expected.json": "{}"}, "a.expected.json: has no sheet beside it"),
        ({"a.expected.json": "{", "a.txt": ""}, "line 1: is not valid JSON"),
        ({"a.expected.json": "[]", "a.txt": ""}, "has no status or no obligations"),
    ],
)
def test_a_folder_that_cannot_be_scored_gets_one_line(corpus, tmp_path, files, complaint):
    for name, content in files.items():
        (tmp_path / name).write_text(content)
    done = corpus("score", tmp_path)
    assert (done.returncode, len(done.stderr.splitlines())) == (2, 1)
    assert complaint in done.stderr


def test_quick_slice_of_text_layer_sheets_is_all_right(corpus):
    done = corpus("accuracy", "--seeds", "0-39", "--classes", "text")
    assert "| all | 40 | 40 | 0 | 0 | 100.0% |" in done.stdout, done.stdout + done.stderr


def test_quick_slice_of_further_terms_has_none_silently_wrong(corpus):
    done = corpus("accuracy", "--seeds", "0-59", "--classes", "terms")
    right = re.search(r"\| all \| 60 \| (\d+) \| \d+ \| 0 \|", done.stdout)
    assert right and int(right[1]) >= 50, done.stdout + done.stderr


def test_quick_slice_of_scans_is_all_right(corpus):
    done = corpus("accuracy", "--seeds", "0-2", "--classes", "scan-office,scan-300,scan-sideways")
    assert "| all | 3 | 3 | 0 | 0 | 100.0% |" in done.stdout, done.stdout + done.stderr
