"""Rows that were already given: by an overlapping file, or before a FIX resend."""

from collections.abc import Sequence

import numpy as np

from bvbcheck.events import UNSAID, YES, Ending, Events
from bvbcheck.hashing import digest, occurrence
from bvbcheck.legend import LINE_BITS
from bvbcheck.rules.columns import Bools, Ints, firsts

NOT_CONTENT = {"origin", "serial", "sequence", "resent", "ending"}


def without_overlaps(events: Events) -> Events:
    """At an instant that several files have, the fullest of them stands, and the others add what it lacks."""
    file = events.origin >> LINE_BITS
    meet = (events.time[1:] == events.time[:-1]) & (file[1:] != file[:-1])
    if not meet.any():
        return events
    rows = np.flatnonzero(np.isin(events.time, events.time[1:][meet]))
    these, file = events[rows], file[rows]
    content = digest(*(column for name, column in vars(these).items() if name not in NOT_CONTENT))
    content = np.where(these.identity == UNSAID, content, digest(these.time, these.identity))
    content = digest(content, occurrence(digest(content, file)))  # a file may rightly give one row twice
    _, share, sizes = np.unique(digest(these.time, file), return_inverse=True, return_counts=True)
    unfinished = np.bincount(share, these.ending != UNSAID) > 0
    by_merit = np.lexsort((file, unfinished[share], -sizes[share], content))
    repeated = np.empty(len(rows), np.bool_)
    repeated[by_merit] = ~firsts(content[by_merit])
    repeated |= _cut_copies(these, file)
    # What a file has before its repeats comes before the fullest file's rows, and what it has after them, after.
    last_repeat = np.full(len(sizes), -1)
    np.maximum.at(last_repeat, share[repeated], np.flatnonzero(repeated))
    rank = np.where(last_repeat[share] < 0, 0, np.sign(np.arange(len(rows)) - last_repeat[share]))
    order, keep = np.arange(len(events)), np.ones(len(events), np.bool_)
    order[rows], keep[rows] = rows[np.lexsort((rank, these.time))], ~repeated
    return events[order[keep[order]]]


def without_resends(events: Events, reported: Sequence[Ints]) -> Events:
    """A resend counts only if its original is missing. `reported` has the identities of earlier batches."""
    resent = events.resent == YES
    if "resent" not in events or not resent.any():
        return events
    suspects = events.identity[resent]
    known = [earlier[np.isin(earlier, suspects)] for earlier in (*reported, events.identity[~resent])]
    keep = ~resent
    keep[resent] = ~np.isin(suspects, np.concatenate(known)) & (occurrence(suspects) == 0)
    events, resent = events[keep], resent[keep]
    # One that fills a gap comes late; among the rows of its instant, sequence numbers give its place.
    in_gap = np.isin(events.time, events.time[resent])
    return events[np.lexsort((np.where(in_gap, events.sequence, 0), events.time))]


def _cut_copies(rows: Events, file: Ints) -> Bools:
    """Last rows that look cut, where another file has as many whole rows of that order at that instant."""
    cut, whole = np.zeros(len(rows), np.bool_), rows.ending == UNSAID
    for row in np.flatnonzero(rows.ending > Ending.PLAIN):
        alike = whole & (rows.time == rows.time[row]) & (rows.order == rows.order[row])
        counts = np.bincount(file[alike], minlength=file[row] + 1)
        cut[row] = counts.max() > counts[file[row]]
    return cut
