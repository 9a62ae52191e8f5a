"""How long `bvbcheck --follow` takes to show a new row. Run as a program, it prints the longest of some delays."""

import datetime as dt
import json
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from bvbcheck.clock import EXCHANGE
from bvbcorpus.benchmark.logs import SYMBOLS, write_csv, write_sheet
from bvbcorpus.benchmark.timing import Command
from bvbcorpus.processes import installed

PROBES = 10
JOB = "orders.csv --sheet sheet.json --calendar calendar.csv --session 00:00-23:59:59 --follow --format json"


def delay(folder: Path, events: int) -> tuple[Command, Command]:
    return _probing(folder / "all", events), _probing(folder / "tenth", events // 10)


def _probing(folder: Path, events: int) -> Command:
    folder.mkdir()
    write_sheet(folder / "sheet.json")
    (folder / "calendar.csv").write_text(f"date,status\n{_now():%Y-%m-%d},open\n")
    write_csv(log := folder / "orders.csv", events)
    with pa.OSFile(str(draft := folder / "today.csv"), "wb") as file:
        pyarrow.csv.write_csv(_today(pyarrow.csv.read_csv(log)), file, pyarrow.csv.WriteOptions(quoting_style="none"))
    draft.replace(log)
    return Command(f"the same after {events:,}", (sys.executable, "-m", __name__, folder), times_itself=True)


def _today(rows: pa.Table) -> pa.Table:
    """The events squeezed into the day so far, ending with an empty book."""
    orders = rows.group_by(["symbol", "order_id"]).aggregate([("side", "min"), ("price", "min"), ("quantity", "min")])
    left = orders.rename_columns(rows.column_names[1:]).filter(pc.field("quantity") > 0)
    gone = left.set_column(4, "quantity", pc.multiply(left["quantity"], 0))
    rows = pa.concat_tables([rows.drop_columns("time"), gone])
    now = np.datetime64(_now().replace(tzinfo=None), "us")
    midnight = now.astype("datetime64[D]")
    return rows.add_column(0, "time", pa.array(midnight + (now - midnight) // len(rows) * np.arange(len(rows))))


def _longest_delay(folder: Path) -> float:
    with subprocess.Popen([installed("bvbcheck"), *JOB.split()], cwd=folder, stdout=subprocess.PIPE) as follower:
        assert follower.stdout
        statuses, delays = map(json.loads, follower.stdout), []
        try:
            next(status for status in statuses if status["symbol"] == SYMBOLS[-1])
            for quantity, state in [(1000, "one_sided"), (0, "no_quote")] * (PROBES // 2):
                start = time.perf_counter()
                with (folder / "orders.csv").open("a") as log:
                    log.write(f"{_now():%Y-%m-%d %H:%M:%S.%f},{SYMBOLS[0]},1,buy,5.000,{quantity}\n")
                next(status for status in statuses if (status["symbol"], status["state"]) == (SYMBOLS[0], state))
                delays.append(time.perf_counter() - start)
        finally:
            follower.terminate()
    return max(delays)


def _now() -> dt.datetime:
    return dt.datetime.now(EXCHANGE)


if __name__ == "__main__":
    print(_longest_delay(Path(sys.argv[1])))
