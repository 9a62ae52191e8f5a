"""The command line: python -m bvbcorpus."""

import argparse
import re
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from bvbcorpus import scoring
from bvbcorpus.benchmark import races
from bvbcorpus.specimens import CLASSES, write_specimen
from bvbschemas.command import emit, guarded, progress, say
from bvbschemas.errors import Exit
from bvbschemas.files import make_folder
from bvbschemas.text import count

REPORTED_FROM = 920_000  # accuracy is reported on seeds that tuning never saw
PER_CLASS, MUTATED_SHEETS = 25, 500
MUTATIONS = "mutations"


def generate(options: argparse.Namespace) -> Exit:
    say(f"Wrote {count(len(_write(options.folder, options)), 'specimen')} to {options.folder}")
    return Exit.OK


def accuracy(options: argparse.Namespace) -> Exit:
    codes = [Exit.OK]
    if set(options.classes) & CLASSES.keys():
        with TemporaryDirectory(prefix="bvbcorpus-") as scratch:
            codes.append(_report(scoring.score(_write(options.keep or Path(scratch), options), options.jobs)))
    if MUTATIONS in options.classes:
        codes.append(_mutate(options))
    return max(codes)


def score(options: argparse.Namespace) -> Exit:
    batches = [scoring.sheets_with_answers(folder) for folder in options.folders]
    return _report([mark for sheets in batches for mark in scoring.score(sheets, options.jobs)])


def benchmark(options: argparse.Namespace) -> Exit:
    for line in races.table(options.only or [n for n in races.RACES if n not in races.ON_REQUEST], options.scale):
        emit(f"{line}\n")
    return Exit.OK


def demo(options: argparse.Namespace) -> Exit:
    from bvbcorpus.demo import write_demo

    make_folder(options.folder)
    write_demo(options.folder)
    return Exit.OK


def _write(folder: Path, options: argparse.Namespace) -> list[Path]:
    """Deal the seeds round among the classes."""
    make_folder(folder)
    chosen = [name for name in options.classes if name in CLASSES]
    seeds = options.seeds or range(REPORTED_FROM, REPORTED_FROM + PER_CLASS * len(chosen))
    classes = [chosen[seed % len(chosen)] for seed in seeds] if chosen else []
    sheets = []
    with ProcessPoolExecutor(options.jobs) as pool, progress() as show:
        for sheet in pool.map(partial(write_specimen, folder), seeds, classes):
            sheets.append(sheet)
            show("Typesetting", len(sheets), len(classes))
    return sheets


def _mutate(options: argparse.Namespace) -> Exit:
    from bvbcorpus import mutation_scoring

    seeds, done = options.seeds or range(REPORTED_FROM, REPORTED_FROM + MUTATED_SHEETS), []
    with ProcessPoolExecutor(options.jobs) as pool, progress() as show:
        for number, trials in enumerate(pool.map(mutation_scoring.trials, seeds), start=1):
            done += trials
            show("Mutating", number, len(seeds))
    emit(f"\n{mutation_scoring.summary(done)}")
    return Exit.BREACH if any(trial.outcome == "silent" for trial in done) else Exit.OK


def _report(marks: list[scoring.Mark]) -> Exit:
    emit(scoring.summary(marks))
    return Exit.BREACH if any(mark.grade == "silently wrong" for mark in marks) else Exit.OK


def _seeds(text: str) -> list[int]:
    spans = [re.fullmatch(r"(\d+)(?:-(\d+))?", part) for part in text.split(",")]
    ranges = [range(int(span[1]), int(span[2] or span[1]) + 1) if span else () for span in spans]
    if not all(ranges):
        raise argparse.ArgumentTypeError("write seeds as 7, 0-99 or 3,20-29")
    return sorted(set().union(*ranges))


def _classes(text: str) -> list[str]:
    groups = {group: [c for c in CLASSES if scoring.group_of(c) == group] for group in scoring.GROUPS}
    known = {name: [name] for name in (*CLASSES, MUTATIONS)} | groups
    if not set(text.split(",")) <= known.keys():
        raise argparse.ArgumentTypeError(f"choose among {', '.join(known)}")
    return [name for word in text.split(",") for name in known[word]]


def _positive(text: str) -> int:
    if not text.isdecimal() or not int(text):
        raise argparse.ArgumentTypeError("give a whole number above zero")
    return int(text)


def _fraction(text: str) -> float:
    if not re.fullmatch(r"\d*\.?\d+", text) or not 0 < float(text) <= 1:
        raise argparse.ArgumentTypeError("give a number above 0 and at most 1, such as 0.1")
    return float(text)


def _parser() -> argparse.ArgumentParser:
    jobs = argparse.ArgumentParser(add_help=False)
    jobs.add_argument("--jobs", type=_positive, metavar="N", help="processes to use (default: one per core)")
    choice = argparse.ArgumentParser(add_help=False, parents=[jobs])
    choice.add_argument(
        "--seeds",
        type=_seeds,
        help=f"default: from {REPORTED_FROM}, {PER_CLASS} a class and {MUTATED_SHEETS} to mutate; tune only below that",
    )
    choice.add_argument(
        "--classes",
        type=_classes,
        default=[*CLASSES, MUTATIONS],
        help=f"comma-separated: {MUTATIONS}, groups ({', '.join(scoring.GROUPS)}) or classes ({', '.join(CLASSES)})",
    )

    parser = argparse.ArgumentParser(prog="python -m bvbcorpus", description="Specimen sheets, scores and benchmarks.")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    command = commands.add_parser("accuracy", parents=[choice], help="generate specimens and score bvbextract on them")
    command.add_argument("--keep", type=Path, metavar="FOLDER", help="leave the specimens here")
    command.set_defaults(run=accuracy)
    command = commands.add_parser("generate", parents=[choice], help="write specimens and their expected values")
    command.add_argument("folder", type=Path)
    command.set_defaults(run=generate)
    command = commands.add_parser("score", parents=[jobs], help="score bvbextract on sheets with a NAME.expected.json")
    command.add_argument("folders", type=Path, nargs="+", metavar="folder")
    command.set_defaults(run=score)
    command = commands.add_parser("benchmark", help="time both commands against baselines (needs 6 GB of disk)")
    command.add_argument("--only", action="append", choices=races.RACES, help="run just this race; may be repeated")
    command.add_argument("--scale", type=_fraction, default=1, metavar="FRACTION", help="shrink the data for a trial")
    command.set_defaults(run=benchmark)
    command = commands.add_parser("demo", help="write a specimen sheet and a month of orders")
    command.add_argument("folder", type=Path)
    command.set_defaults(run=demo)
    return parser


if __name__ == "__main__":
    arguments = _parser().parse_args()
    guarded("bvbcorpus", lambda: arguments.run(arguments))
