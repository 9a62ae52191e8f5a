"""The answer to `--explain`, for a terminal and as CSV."""

from rich.text import Text

from bvbcheck.outputs.spreadsheets.csv import csv_lines
from bvbcheck.outputs.terminal.screen import Screen, fixed, number, prose
from bvbcheck.outputs.words import wording
from bvbcheck.outputs.words.figures import wall_time
from bvbschemas.moments import Explained, Explanation, OpenOrder
from bvbschemas.names import different_names
from bvbschemas.text import printable, some
from bvbschemas.wording import label


def print_explanation(answer: Explanation) -> None:
    screen = Screen()
    firms = wording.firms(different_names(each.participant for each in answer.explanation))
    accounts = wording.holding((answer.accounts, f"account {some(list(answer.accounts))}"))
    moment = Text(f"At {answer.time[:-6].replace('T', ' ')}", "bold")
    screen.line(moment, "; ", "; ".join([firms, *accounts, wording.last_event(answer.last_event)]))
    for each in sorted(answer.explanation, key=lambda each: each.state not in wording.CAUSES):
        screen.console.print()
        state = Text(wording.state(each.state), "bold red" if each.state in wording.CAUSES else "bold")
        screen.line(Text(printable(each.symbol), "bold"), "  ", state, f": {each.why}.")
        screen.bullets(_limits(each) + wording.holding((each.in_doubt, "the sheet is in doubt; this is one reading")))
        screen.table(
            [
                prose("Order"),
                fixed("Side"),
                number("Price"),
                number("Shown"),
                fixed("Counts"),
                fixed("Since"),
                prose("Row"),
            ],
            (_order(order, answer.time) for order in each.orders),
        )


def explanation_csv(answer: Explanation) -> str:
    """A row for each open order, and one for a symbol that has none."""
    fields = list(OpenOrder.model_fields)
    header = ["symbol", "state", "why", "participant", "limits", *fields]
    rows = (
        [
            each.symbol,
            each.state,
            each.why,
            each.participant,
            "; ".join(_limits(each)),
            *(getattr(order, name, None) for name in fields),
        ]
        for each in answer.explanation
        for order in each.orders or (None,)
    )
    return csv_lines([header, *rows])


def _limits(each: Explained) -> list[str]:
    return [f"{label(limit.parameter)} {wording.limit(limit)}, by {limit.sheet}" for limit in each.limits]


def _order(order: OpenOrder, now: str) -> list[str]:
    shown = f"{order.visible_quantity:,}" + (f" of {order.quantity:,}" * (order.quantity > order.visible_quantity))
    since = f"{wall_time(order.time):%H:%M:%S}" if order.time[:10] == now[:10] else order.time[:10]
    counts = "yes" if order.qualifies else "too small"
    return [order.order_id, order.side, order.price, shown, counts, since, f"{order.file}, line {order.line}"]
