"""The geometry of the page's calendars and timelines."""

import calendar
import datetime as dt
from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby

from bvbcheck.outputs.words.figures import wall_time
from bvbschemas.report import Session, Timeline

WIDTH, HEIGHT = 465, 16
LEAST_HEIGHT = 5  # a gap of one second must still show
WORKING_DAYS = 5


def weeks(sessions: Sequence[Session]) -> list[list[tuple[int, Session | None]]]:
    """One month of one symbol by weeks; day 0 is padding. Weekends appear only if one was traded."""
    by_day = {session.date.day: session for session in sessions}
    first = sessions[0].date
    days = max(WORKING_DAYS, *(session.date.isoweekday() for session in sessions))
    grid = (week[:days] for week in calendar.Calendar().monthdayscalendar(first.year, first.month))
    return [[(day, by_day.get(day)) for day in week] for week in grid if any(week)]


def outlines(timeline: Timeline) -> dict[str, str]:
    """An SVG path for each state but presence. A slice is filled as high as the share of it that was lost."""
    paths: dict[str, str] = defaultdict(str)
    heights = (max(LEAST_HEIGHT, round(share * HEIGHT / 100)) for share in timeline.shares)
    done = 0
    for (state, height), run in groupby(zip(timeline.states, heights, strict=True)):
        left = round(done * WIDTH / len(timeline.states))
        done += len(list(run))
        if state != "P":
            right = round(done * WIDTH / len(timeline.states))
            paths[state] += f"M{left} {HEIGHT}V{0 if state in 'XF' else HEIGHT - height}H{right}V{HEIGHT}"
    return paths


def hours(timeline: Timeline) -> list[tuple[float, str]]:
    """Whole hours along a timeline, each with its place in percent."""
    start, end = wall_time(timeline.start), wall_time(timeline.end)
    marks = (dt.datetime.combine(start, dt.time(hour)) for hour in range(24))
    return [(round(100 * (mark - start) / (end - start), 1), f"{mark:%H}") for mark in marks if start <= mark < end]
