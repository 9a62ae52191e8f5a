import datetime as dt
import io

import pdfplumber
import pytest

from bvbcheck.outputs.page.html import page
from report_builders import DAY, DOUBT, MAY, MINUTE, gap, hostile_report, limit, report, running, session

BAD_DAY = session(
    lost={"volume": 155 * MINUTE, "spread": 1},
    timeline={
        "start": "2025-05-05T10:00:00+03:00",
        "end": "2025-05-05T17:45:00+03:00",
        "states": "PVVSPX",
        "shares": [0, 100, 100, 1, 0, 100],
    },
)
BREACH = report(
    session(MAY[0]),
    BAD_DAY,
    session(MAY[2], obligated=0),
    gaps=[gap(duration_ns=MINUTE, cause="spread"), gap()],
    gaps_omitted=40,
    limits=[limit(), limit(parameter="min_term", judged=False, outcome="the sheet has no start date")],
    doubts=[DOUBT],
    uncovered_symbols=["SNP"],
    assumptions=["Hours are assumed."],
    warnings=["A day has no events."],
    inputs=[{"kind": "log", "name": "orders.csv", "sha256": "ab" * 32}],
)


@pytest.fixture
def opened(browser, tmp_path):
    """Open a report as a file; the page must ask for nothing else and raise no complaint."""
    tab, requests, complaints = browser.new_page(), [], []
    tab.on("request", lambda request: requests.append(request.url))
    tab.on("console", lambda message: complaints.append(message.text))
    file = tmp_path / "report.html"

    def visit(judged):
        file.write_text(page(judged), encoding="utf-8")
        tab.goto(file.as_uri())
        return tab

    yield visit
    tab.close()
    assert (requests, complaints) == ([file.as_uri()], [])


def text(tab, selector):
    return " ".join(tab.locator(selector).first.inner_text().split())


def test_the_verdict_comes_first_and_all_that_it_rests_on_follows(opened):
    tab = opened(BREACH)
    assert "Breach TRP missed 1 session (2025-05-05), with none allowed." in text(tab, "body > :first-child")
    assert "2025-05-05 TRP 66.67% 90% ✕ missed short by 1 h 48 min; 2 h 35 min low volume" in text(tab, "#attention")
    assert "2025-05 TRP ✕ breach 1 0 1 of 3 93.21% 93.45%" in text(tab, "#months")
    assert "minimum volume 750000 per order 750.000 de acțiuni" in text(tab, "#limits")
    assert "Not judged: the sheet has no start date" in text(tab, "#limits")
    assert DOUBT["settle"][0] in text(tab, "#doubts")
    assert "11:00:00.125 12:00:00.125 1 h low volume, after a fill B7, S9" in text(tab, "#gaps tbody tr")
    assert "Only the longest 2 of 42 gaps" in text(tab, "#gaps")
    assert "SNP" in text(tab, "#uncovered")
    assert "Hours are assumed." in text(tab, "#assumptions")
    assert "A day has no events." in text(tab, "#warnings")
    assert "orders.csv " + "ab" * 32 in text(tab, "#inputs")
    assert "bvbcheck 1.2.3" in text(tab, "footer")


def test_the_calendar_puts_days_under_their_weekday_with_a_sign(opened):
    tab = opened(BREACH)
    assert text(tab, ".calendar caption") == "May 2025"
    assert text(tab, ".calendar tr:nth-child(2) td:nth-child(5)") == "2 ✓ 100.00%"
    assert text(tab, ".calendar tr:nth-child(3) td:nth-child(1)") == "5 ✕ 66.67%"
    assert text(tab, ".calendar tr:nth-child(3) td:nth-child(2)") == "6 – exempt"


def test_each_month_has_its_calendar_and_a_traded_saturday_shows(opened):
    tab = opened(report(session(), session(dt.date(2025, 6, 7))))
    assert [calendar.locator("th").count() for calendar in tab.locator(".calendar").all()] == [5, 6]


def test_the_timeline_draws_each_cause_where_it_happened_in_its_own_pattern(opened):
    tab = opened(BREACH)
    whole = tab.locator(".days svg[viewBox]").bounding_box()
    for state, left, width in (("V", 1, 2), ("S", 3, 1), ("X", 5, 1)):
        mark = tab.locator(f".days path.{state}")
        box = mark.bounding_box()
        assert (box["x"] - whole["x"], box["width"]) == pytest.approx(
            (whole["width"] * left / 6, whole["width"] * width / 6), abs=1
        )
        assert box["height"] >= 4
        assert f"#{state}" in mark.evaluate("mark => getComputedStyle(mark).fill")


def test_a_running_session(opened):
    tab = opened(report(running(state="volume", quoting=False), allowed=2, as_of="2025-05-05T11:40:00+03:00"))
    assert "TRP NO: low volume … still open 80.00% 90% 26 min 30 s 2" in text(tab, "#running")


def test_it_prints_on_a4_with_nothing_cut_off(opened):
    with pdfplumber.open(io.BytesIO(opened(BREACH).pdf(prefer_css_page_size=True))) as printed:
        words = [word for sheet in printed.pages for word in sheet.extract_words()]
        assert len(printed.pages) <= 2
    assert {"Breach", "66.67%", "ab" * 32} <= {word["text"] for word in words}
    assert max(word["x1"] for word in words) < 570


def test_users_text_stays_text(opened):
    tab = opened(hostile_report())
    assert tab.locator("script, img, [onerror]").count() == 0
    assert "<script>" in text(tab, "#warnings")
    assert "default-src 'none'" in tab.locator("meta[http-equiv]").get_attribute("content")


def test_five_hundred_symbols_fold_away_all_but_the_trouble(opened):
    days = [session(day, f"S{number}", timeline=BAD_DAY.timeline) for number in range(500) for day in MAY[:-1]]
    tab = opened(report(*days, session(MAY[-1], "S321", lost={"no_quote": DAY})))
    assert tab.locator(".symbol").count() == 500
    assert tab.locator(".symbol[open] h3").all_inner_texts() == ["S321"]
    assert "S321 ✕ breach" in text(tab, "#months tbody tr")
    tab.locator("#symbol-S7 summary").click()
    assert tab.locator("#symbol-S7 .calendar").is_visible()
    assert len(tab.content()) < 6_000_000


def test_no_month_in_breach_is_folded_away(opened):
    missed = [session(symbol=f"S{number}", lost={"no_quote": DAY}) for number in range(30)]
    tab = opened(report(session(), *missed))
    assert tab.locator("#months .breach:visible").count() == 30
    assert text(tab, "#months summary") == "1 more row with no session missed"
