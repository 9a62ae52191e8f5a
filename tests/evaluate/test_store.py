import errno
import io
import tempfile
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bvbcheck import store
from bvbcheck.events import Events
from bvbcheck.legend import Legend
from bvbschemas import InputError

SYMBOLS = ["A", "B", "C"]
TIMES = st.integers(0, 30) | st.integers(2**61, 2**61 + 30)  # ties, and nanoseconds apart in a span of decades


def run_of(rows, accounts=(), legend=None):
    """Rows are (symbol number, time, serial); the serial is the order's id and quantity."""
    symbol, time, serial = (np.array(column, np.int64) for column in zip(*rows, strict=True))
    legend = legend or Legend()
    events = Events(legend, time=time, origin=serial, quantity=serial, order=np.array([b"%d" % n for n in serial]))
    events.update(symbol=np.array([legend.symbols.number(SYMBOLS[number]) for number in symbol]))
    if accounts:
        events.update(account=np.array([*map(legend.accounts.number, accounts), -1])[serial])
    return store.sorted_run(events)


@given(
    st.lists(st.lists(st.tuples(st.integers(0, 2), TIMES), min_size=1, max_size=40), max_size=6),
    st.sampled_from([0, 2000, 10**9]),
    st.integers(1, 5),
)
def test_batches_are_a_stable_sort_that_splits_no_instant(blocks, memory, stride):
    rows = []
    with patch.multiple(store, MEMORY_BYTES=memory, STRIDE=stride, BATCH_ROWS=8, READS_PER_BATCH=3), store.Log() as log:
        for block in blocks:
            numbered = [(*row, len(rows) + place) for place, row in enumerate(block)]
            rows += numbered
            log.add(run_of(numbered))
        for number, symbol in enumerate(SYMBOLS):
            batches = list(log.batches(symbol))
            expected = sorted((time, serial) for of, time, serial in rows if of == number)
            assert [(t, int(o)) for b in batches for t, o in zip(b.time, b.order, strict=True)] == expected
            assert all(len(batch.time) for batch in batches)
            assert all(earlier.time[-1] < later.time[0] for earlier, later in pairwise(batches))
            later = [int(o) for b in log.batches(symbol, since=15) for o in b.order]
            assert later == [serial for time, serial in expected if time >= 15]
        assert log.symbols == sorted({SYMBOLS[row[0]] for row in rows})
        assert log.first == min((row[1] for row in rows), default=None)
        assert log.last == max((row[1] for row in rows), default=None)


def test_an_unsorted_spilled_log_gives_small_batches_to_many_threads_and_leaves_no_file(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    times = np.random.default_rng(1).permutation(20_000).reshape(10, -1)
    with patch.multiple(store, MEMORY_BYTES=0, STRIDE=16, BATCH_ROWS=1000), store.Log() as log:
        for block in times:
            log.add(run_of([(0, time, time) for time in block]))
        with ThreadPoolExecutor(4) as pool:
            for batches in pool.map(lambda symbol: list(log.batches(symbol)), "AAAA"):
                assert max(len(batch.time) for batch in batches) < 1200
                assert np.concatenate([batch.quantity for batch in batches]).tolist() == list(range(20_000))
        assert not list(tmp_path.iterdir())


def test_an_account_is_one_whatever_its_case():
    with store.Log() as log:
        log.add(run_of([(0, 1, 0), (0, 2, 1)], ["House", "Client"], log.legend))
        log.add(run_of([(0, 3, 0), (0, 4, 1), (0, 5, -1)], ["CLIENT", "house"], log.legend))
        assert log.accounts == ["House", "Client"]
        assert next(log.batches("A")).account.tolist() == [0, 1, 1, 0, -1]


def test_a_full_disk_names_the_remedy(monkeypatch):
    class FullDisk(io.BytesIO):
        def write(self, data):
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(store, "MEMORY_BYTES", 0)
    monkeypatch.setattr(tempfile, "TemporaryFile", lambda **_: FullDisk())
    with store.Log() as log, pytest.raises(InputError, match=r"No space left.*TMPDIR"):
        log.add(run_of([(0, 1, 0)]))
