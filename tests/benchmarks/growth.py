"""`python -m tests.benchmarks.growth`: the same requests with 1,000 and with 10,000 students' work stored."""

import argparse
import shutil
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from app.base.db import db
from app.base.settings import DATABASE_FILE, load_settings
from app.cli.installation import opened
from app.factory import create_app
from app.papers.facts.queries import WITH_MARKS, load_paper, papers_of
from tests.benchmarks.rig.term import copy_rows, last_ids, work_a_term
from tests.benchmarks.rig.visits import Visits
from tests.support.factories import make_group, make_teacher
from tests.support.papers import make_control_work

GROUP, LARGE_GROUP, SIZES = 25, 250, (1000, 10_000)


def build(folder, assignments):
    """Gives the ids of the small group's new papers and of its marked ones, and of one marked in the large group."""
    with opened(folder / "seed"):
        group = make_group(make_teacher(), GROUP)
        marked = papers_of(work_a_term(group, assignments))
        fresh = papers_of(make_control_work(group))
        originals = last_ids()
        large_group = make_group(make_teacher(), LARGE_GROUP)
        in_large_group = papers_of(work_a_term(large_group, assignments))[0]
        make_control_work(large_group)
    for size in SIZES:
        with opened(data := shutil.copytree(folder / "seed", folder / str(size))):
            copy_rows(originals, (size - GROUP - LARGE_GROUP) // GROUP)
            rows = {table.name: db.session.query(table).count() for table in originals}
        counts = ", ".join(f"{rows[name]:,} {name}" for name in ("students", "attempts", "answers", "marks"))
        print(f"{counts}; {(data / DATABASE_FILE).stat().st_size / 1e6:.0f} MB", flush=True)
    return [paper.id for paper in fresh], [paper.id for paper in marked], in_large_group.id


def measure(folder, papers, turns, counts_steps):
    """The installations take turns, so that both meet the same noise."""
    fresh, marked, in_large_group = papers
    both = []
    for size in SIZES:
        with (app := create_app(load_settings(folder / str(size)))).app_context():
            both.append(Visits(app, counts_steps))
    for turn in turns:
        for visits in both if turn % 2 else reversed(both):
            with visits.app.app_context():
                visits.as_student(load_paper(fresh[turn], WITH_MARKS), load_paper(marked[turn]))
                visits.as_worker()
            if turn in turns[:3]:
                for paper, suffix in ((marked[0], ""), (in_large_group, " (large group)")):
                    with visits.app.app_context():
                        visits.as_teacher(load_paper(paper), suffix)
    return {name: [median(visits.costs[name]) for visits in both] for name in both[0].costs}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--assignments", type=int, default=10, help="in a term")
    args = parser.parse_args()
    with TemporaryDirectory() as folder:
        papers = build(Path(folder), args.assignments)
        steps = measure(Path(folder), papers, range(1), counts_steps=True)
        seconds = measure(Path(folder), papers, range(1, GROUP - 1), counts_steps=False)
    print(f"{'':44}{'CPU, ms':>18}{'steps of SQLite':>22}\n{'students stored':44}", *(f"{n:9}" for n in SIZES * 2))
    for name in sorted(seconds, key=lambda name: name if "." in name else ""):
        print(f"{name:44}", *(f"{took * 1000:9.1f}" for took in seconds[name]), *(f"{n:9}" for n in steps[name]))


if __name__ == "__main__":
    main()
