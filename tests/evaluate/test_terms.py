"""Rules 12 to 20 on figures that can be worked out by hand. A session has 465 minutes."""

import csv
import datetime as dt
import io

import pytest
from openpyxl import load_workbook

from builders import notice, obligation, sheet, variant
from bvbcheck import clock
from bvbcheck.config import settings
from bvbschemas import InputError
from scenarios import MINUTE, MONDAY, doubt, judged, lost_minutes, order, quoted, verdicts, write_log

WEEK = {"last_day": "2025-05-09"}
STANDING = quoted(validity="gtc", ask="10.20")  # a spread of 2%
APRIL = sheet("april.pdf", effective_from="2025-04-01", max_spread=2, participant="Alfa Invest")
MONTHLY = sheet(min_presence="not_stated", min_monthly_presence=80)


def amendment(effective_from="2025-05-07", **fields):
    return notice("amendment", "notice.pdf", effective_from, **fields)


def away_from(day, time="09:00"):
    """Quoting from before the first session of May 2025, which has 21."""
    return [*quoted("2025-05-02", validity="gtc"), order(time, "b 2025-05-02", 10, 0, day=day)]


def test_after_a_last_day_no_older_sheet_comes_back(tmp_path):
    brief = sheet("brief.pdf", effective_from="2025-05-06", effective_until="2025-05-07", max_spread=2)
    report = judged(tmp_path, STANDING, [APRIL, brief], **WEEK)
    assert [session.sheet for session in report.sessions] == ["april.pdf", "brief.pdf", "brief.pdf"]
    assert [(lapse.first_day.day, lapse.why) for lapse in report.lapses] == [(8, "brief.pdf ended on 2025-05-07")]


def test_each_limit_names_its_document_and_its_days(tmp_path):
    report = judged(tmp_path, STANDING, [amendment(max_spread=(2, 1), effective_until="2025-05-08"), APRIL], **WEEK)
    assert verdicts(report) == ["met", "met", "missed", "missed", "met"]
    assert sorted((one.sheet, one.value, one.first_day.day, one.last_day.day) for one in report.limits) == [
        ("april.pdf", "100 per order", 5, 9),
        ("april.pdf", "2%", 5, 6),
        ("april.pdf", "2%", 9, 9),
        ("april.pdf", "90%", 5, 9),
        ("notice.pdf", "1%", 7, 8),
    ]


@pytest.mark.parametrize(
    ("sheets", "said"),
    [
        ([amendment(max_spread=3)], "amends a sheet that is not there"),
        ([APRIL, amendment(max_spread=(5, 3))], "from 5%, but it was 2%"),
    ],
)
def test_an_amendment_that_does_not_fit_is_said(tmp_path, sheets, said):
    report = judged(tmp_path, STANDING, sheets, **WEEK)
    assert any(said in warning for warning in report.warnings)
    assert report.verdict == "undetermined"


def test_an_amendment_clears_a_doubt_about_the_figure_that_it_replaces(tmp_path):
    unsure = sheet(effective_from="2025-04-01", findings=[doubt("max_spread", "1", "2")])
    assert verdicts(judged(tmp_path, STANDING, [unsure, amendment(max_spread=2)], **WEEK))[1:3] == [
        "undetermined",
        "met",
    ]


def test_a_notice_reaches_a_symbol_by_its_issuer_and_an_issuers_sheet_by_a_symbol(tmp_path):
    by_issuer = notice("withdrawal", "end.pdf", "2025-05-07", symbols=[], issuer="Beta")
    assert len(judged(tmp_path, STANDING, [APRIL, by_issuer], instruments=["ABC,Beta SA"], **WEEK).sessions) == 2
    assert "about no known symbol" in judged(tmp_path, STANDING, [APRIL, by_issuer], **WEEK).warnings[0]
    wide = sheet(symbols=[], issuer="Beta", max_spread=2)
    assert verdicts(judged(tmp_path, STANDING, [wide, amendment(max_spread=1)], **WEEK))[1:3] == ["met", "missed"]


def test_a_withdrawal_frees_only_its_firm(tmp_path):
    both = sheet(obligations=[obligation(participant="Alfa"), obligation(participant="Delta", max_spread=2)])
    sheets = [both, notice("withdrawal", "end.pdf", "2025-05-06", participant="Alfa")]
    assert verdicts(judged(tmp_path, STANDING, sheets, participant="Alfa", **WEEK)) == ["missed"]
    report = judged(tmp_path, STANDING, sheets, participant="Delta", **WEEK)
    assert (verdicts(report), report.participants) == (["met"] * 5, ("Delta",))
    with pytest.raises(InputError, match="several firms"):
        judged(tmp_path, STANDING, both)
    with pytest.raises(InputError, match=r"withdrawn by end\.pdf"):
        judged(tmp_path, STANDING, sheets, participant="Alfa", first_day="2025-05-07", **WEEK)


def test_hours_outside_the_usual_session_wait_for_the_instruments_own(tmp_path):
    late = sheet(hours={"start": "16:35", "end": "18:25"}, max_absent_sessions=3)
    report = judged(tmp_path, quoted(), late)
    assert (report.verdict, report.doubts[0].decisive) == ("undetermined", True) and "--session" in report.warnings[0]
    for given, minutes in [
        ({"session": "10:00-18:00"}, 85),
        ({"session": "10:00-18:00", "instruments": ["ABC,,,,,,,16:00-19:00"]}, 110),
    ]:
        (session,) = judged(tmp_path, quoted(), late, **given).sessions
        assert (session.verdict, session.obligated_ns) == ("met", minutes * MINUTE)


def test_variants_that_disagree_leave_only_the_days_on_which_they_meet_in_doubt(tmp_path):
    both = sheet(
        variants=[variant({"stressed": True}, max_spread=3), variant({"last_day": "2025-05-06"}, max_spread=2)]
    )
    stressed = [f"ABC,{day} 11:00,{day} 12:00" for day in ("2025-05-06", "2025-05-07")]
    report = judged(tmp_path, STANDING, both, stressed=stressed, last_day="2025-05-07")
    assert verdicts(report) == ["met", "undetermined", "missed"]
    assert lost_minutes(report.sessions[2]) == {"spread": 405} and "does not say which" in report.warnings[0]


def test_without_stressed_periods_the_variant_is_listed_as_not_judged(tmp_path):
    report = judged(tmp_path, STANDING, sheet(variants=[variant({"stressed": True}, max_spread="2 factor")]))
    (idle,) = (limit for limit in report.limits if not limit.judged)
    assert (report.verdict, idle.value, idle.when) == ("breach", "2%", "in a stressed market")


def test_a_size_by_value_is_exact_beyond_64_bits_and_minds_its_currency(tmp_path):
    rows = quoted(bid="9999.999999999", ask="10000", quantity=10**7)
    assert lost_minutes(judged(tmp_path, rows, sheet(min_volume=f"{10**11} value")).sessions[0]) == {"volume": 465}
    in_euro = sheet(
        obligations=[
            obligation() | {"min_volume": {"state": "stated", "value": 1000, "unit": "value", "currency": "EUR"}}
        ]
    )
    assert "taken to be in EUR" in judged(tmp_path, quoted(), in_euro).warnings[0]
    assert judged(tmp_path, quoted(), in_euro, instruments=["ABC,,,,,,RON"]).verdict == "undetermined"


@pytest.mark.parametrize(
    ("as_of", "verdict"), [("2025-05-09 11:33", "compliant"), ("2025-05-09 11:33:00.000000001", "breach")]
)
def test_a_running_month_is_a_breach_only_once_it_is_out_of_reach(tmp_path, as_of, verdict):
    """A fifth of 21 sessions is 4 sessions and 93 minutes."""
    report = judged(tmp_path, away_from(MONDAY), MONTHLY, as_of=as_of)
    assert (report.verdict, report.sessions[-1].live.can_lose_ns) == (verdict, 0)
    assert report.sessions[-1].live.outlook == ("lost" if verdict == "breach" else "open")


@pytest.mark.parametrize(("time", "verdict"), [("16:12", "compliant"), ("16:11:59.999999999", "breach")])
def test_a_whole_month_is_judged_unrounded(tmp_path, time, verdict):
    assert judged(tmp_path, away_from("2025-05-26", time), MONTHLY, month="2025-05").verdict == verdict


def test_a_shortfall_that_earlier_days_could_make_up_gives_no_verdict(tmp_path):
    report = judged(tmp_path, away_from("2025-05-30"), MONTHLY, first_day="2025-05-29")
    assert report.verdict == "undetermined" and "--month 2025-05" in report.warnings[0]


def test_a_month_names_its_days_without_data(tmp_path):
    report = judged(tmp_path, quoted() + quoted("2025-05-06", "XYZ"), month="last", as_of="2025-06-15")
    assert (len(report.sessions), len(report.days_without_data)) == (21, 19)
    assert [day.day for day in report.days_without_data[:2]] == [2, 7]
    assert judged(tmp_path, quoted(), month="this", as_of="2025-05-06 09:00").days_without_data == (
        dt.date(2025, 5, 2),
    )


def test_a_month_and_days_exclude_each_other_but_a_flag_overrides_the_file(tmp_path):
    (tmp_path / "days.toml").write_text("from = 2025-05-01")
    (tmp_path / "month.toml").write_text('month = "this"')
    assert settings({"month": "last"}, tmp_path / "days.toml").first_day is None
    assert settings({"first_day": "2025-05-01"}, tmp_path / "month.toml").month is None
    for flags in ({"month": "last", "last_day": "2025-05-01"}, {"month": "2025-13"}):
        with pytest.raises(InputError, match="--month"):
            settings(flags, None)


def test_time_to_come_is_not_judged_even_without_as_of(tmp_path, monkeypatch):
    monkeypatch.setattr("time.time_ns", lambda: clock.instant(dt.date(2025, 5, 5), dt.time(12)))
    report = judged(tmp_path, quoted(), last_day="2025-05-30")
    assert (verdicts(report), report.as_of) == (["in_progress"], f"{MONDAY}T12:00:00+03:00")
    assert "last event is at 2025-05-05 09:50:00" in report.warnings[0]
    with pytest.raises(InputError, match="has not come"):
        judged(tmp_path, quoted(), month="2025-06")


@pytest.mark.parametrize(("as_of", "warned"), [("17:40", False), ("23:00", False), ("2025-05-06 10:30", True)])
def test_only_trading_time_makes_a_log_old(tmp_path, as_of, warned):
    rows = [*quoted(), order("17:00", "b", 9)]
    report = judged(tmp_path, rows, as_of=as_of if " " in as_of else f"{MONDAY} {as_of}")
    assert any("up to date" in warning for warning in report.warnings) == warned


def test_a_check_names_other_firms_and_a_sheet_that_it_passes_over(tmp_path):
    other, undated = sheet(symbols=["XYZ"], participant="Delta"), sheet("new.pdf", max_spread=1)
    rows = STANDING + quoted(symbol="XYZ")
    firms, passed = judged(tmp_path, rows, [APRIL, other, undated]).warnings
    assert "--participant" in firms and "new.pdf" in passed and "--set replaces=" in passed


@pytest.fixture
def desk(tmp_path):
    """An amended sheet with every later term."""
    terms = {
        "min_volume": "1000 value",
        "max_spread": "2 percent_of_mid",
        "min_monthly_presence": 80,
        "hours": {"start": "10:30"},
        "variants": [variant({"stressed": True}, max_spread="2 factor")],
    }
    sheets = [
        sheet("april.pdf", effective_from="2025-04-01", participant="Alfa Invest", **terms),
        amendment(min_presence=70),
    ]
    (tmp_path / "sheets").mkdir()
    (tmp_path / "sheets/all.json").write_text("".join(each.model_dump_json() for each in sheets))
    write_log(tmp_path / "orders.csv", STANDING)
    return tmp_path


def test_every_report_gives_the_terms_in_words_with_the_firm_and_the_last_event(run, desk):
    job = ("bvbcheck", "orders.csv", "--sheets", "sheets", "--to", "2025-05-07")
    done = run(*job, "--html", "r.html", "--xlsx", "r.xlsx", cwd=desk)
    cells = [cell for page in load_workbook(desk / "r.xlsx") for row in page.values for cell in row]
    lines = run(*job, "--format", "csv", cwd=desk).stdout
    shown = [done.stdout, (desk / "r.html").read_text(encoding="utf-8"), " ".join(map(str, cells)), lines]
    shown += [run(*job, "--format", "json", cwd=desk).stdout, run("bvbcheck", "--sheets", "sheets", cwd=desk).stdout]
    for text in (" ".join(text.split()) for text in shown):
        for words in ("Alfa Invest", "1000 in value", "4% of the mid price", "stressed market", "from 10:30", "80%"):
            assert words in text
        assert "notice.pdf" in text and ("09:50:00" in text or "No trading was judged" in text)
    assert "No data for 2 days" in done.stdout.splitlines()[0]
    assert "minimum presence 70% (notice.pdf)" in list(csv.DictReader(io.StringIO(lines)))[2]["terms"]
    assert "bvbextract --reread --into sheets" in done.stderr


def test_a_report_that_cannot_be_written_costs_no_other(run, desk):
    (desk / "r.html").mkdir()
    done = run("bvbcheck", "orders.csv", "--sheets", "sheets", "--html", "r.html", "--xlsx", "r.xlsx", cwd=desk)
    assert (done.returncode, done.stdout[:9], (desk / "r.xlsx").exists()) == (2, "COMPLIANT", True)
    assert "r.html: cannot be written" in done.stderr
