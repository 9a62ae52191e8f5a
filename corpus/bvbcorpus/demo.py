"""A specimen sheet and a month of made-up orders in which one day goes wrong."""

import datetime as dt
from decimal import Decimal
from pathlib import Path
from random import Random

from bvbcorpus.figures import Figures, Quota
from bvbcorpus.specimens import clean_pdf
from bvbschemas.files import write_atomically

SYMBOL, MIN_VOLUME = "TRP", 750_000
FIGURES = Figures(
    role="issuer_market_maker",
    instrument_type="share",
    participant="SSIF Exemplu Capital",
    issuer="Teraplast",
    effective_from=None,
    quotas=(Quota(symbols=(SYMBOL,), min_volume=MIN_VOLUME, max_spread=Decimal(1), min_presence=Decimal(90)),),
    not_applicable=("max_requote_time", "min_term", "max_absent_sessions"),
)
DAYS = [day for number in range(2, 32) if (day := dt.date(2025, 5, number)).weekday() < 5]  # 1 May is a holiday
NEGLECT = dt.datetime(2025, 5, 14, 12, 40)  # about now, a fill goes unnoticed over lunch
HALT = dt.datetime(2025, 5, 19, 10, 20), dt.datetime(2025, 5, 19, 10, 35)
TICK = Decimal("0.0005")
SIZE = 800_000
USUAL_BID, USUAL_SPREAD = 860, 6  # in ticks: 0.43 lei, and about 0.7%
SIDES = ("buy", "sell")

HALTS = f"symbol,start,end,reason\n{SYMBOL},{HALT[0]},{HALT[1]},volatility interruption\n"
CONFIG = """\
# With this file in the working folder, `bvbextract sheet.pdf | bvbcheck` needs no options.
logs = ["orders.csv"]
halts = "halts.csv"
"""


def write_demo(folder: Path) -> None:
    desk = Desk(Random(7))
    for day in DAYS:
        desk.trade(day)
    write_atomically(folder / "sheet.pdf", clean_pdf(FIGURES, language="ro"))
    for name, text in {"orders.csv": "".join(desk.log), "halts.csv": HALTS, "bvbcheck.toml": CONFIG}.items():
        write_atomically(folder / name, text.encode())


class Desk:
    """A market maker that keeps one order on each side and logs every change."""

    def __init__(self, chance: Random) -> None:
        self.chance = chance
        self.log = ["time,symbol,order_id,side,price,quantity,event,account\n"]
        self.now = dt.datetime.min
        self.bid, self.spread = USUAL_BID, USUAL_SPREAD
        self.orders: dict[str, int] = {}

    def trade(self, day: dt.date) -> None:
        self.now = dt.datetime.combine(day, dt.time(9, 57))
        self.wait(0, 60)
        for side in SIDES:
            self.note(side, "new")
        self.wait(240, 600)
        while self.now.time() < dt.time(17, 42):
            if NEGLECT <= self.now < NEGLECT + dt.timedelta(hours=1):
                self.fill("buy", left=430_000, unnoticed=4_700)
            if not HALT[0] <= self.now < HALT[1]:
                self.chance.choices((self.drift, self.get_hit, self.widen), (240, 6, 1))[0]()
            self.wait(10, 170)
        self.now = dt.datetime.combine(day, dt.time(17, 50))
        for side in SIDES:
            self.note(side, "cancel", 0)

    def drift(self) -> None:
        """Follow the price by a tick; it wanders, but not far."""
        self.bid += 1 if self.chance.random() < 0.5 + (USUAL_BID - self.bid) / 500 else -1
        for side in SIDES:
            self.note(side, "replace")

    def get_hit(self) -> None:
        self.fill(self.chance.choice(SIDES), left=self.chance.choice((0, 520_000, 690_000, 765_000, 790_000)))

    def fill(self, side: str, left: int, unnoticed: int = 0) -> None:
        self.note(side, "fill", left)
        self.wait(unnoticed + 2, unnoticed + 45)
        self.note(side, "replace" if left else "new")

    def widen(self) -> None:
        """Step back from a fast market for a moment."""
        self.spread = 2 * USUAL_SPREAD
        self.note("sell", "replace")
        self.wait(30, 180)
        self.spread = USUAL_SPREAD
        self.note("sell", "replace")

    def note(self, side: str, event: str, quantity: int = SIZE) -> None:
        if event == "new":
            self.orders[side] = 100_000 + len(self.log)
        price = TICK * (self.bid + self.spread * (side == "sell"))
        time = self.now.isoformat(" ", "milliseconds")
        self.log.append(f"{time},{SYMBOL},{self.orders[side]},{side},{price},{quantity},{event},HOUSE\n")
        self.wait(0.002, 0.02)

    def wait(self, least: float, most: float) -> None:
        self.now += dt.timedelta(seconds=self.chance.uniform(least, most))
