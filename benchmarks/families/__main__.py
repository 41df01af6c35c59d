"""Write two problems of each family as OPB files, and their list.tsv for the race.

The families alternate between the folders `tuning` and `held-out`. Tune on the first alone.
"""

import argparse
import re
from collections.abc import Sequence
from pathlib import Path

from numpy.random import default_rng

import prs
from benchmarks.families import graphs, locating, packing, puzzles, scheduling

SIZES = graphs.SIZES | packing.SIZES | locating.SIZES | scheduling.SIZES | puzzles.SIZES
HALVES = ("tuning", "held-out")


def main(words: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.families", description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--only", type=re.compile, default="", metavar="REGEX", help="take only the paths that match")
    arguments = parser.parse_args(words)
    lines = ["path\texpected\n"]
    for index, (family, sizes) in enumerate(SIZES.items()):
        (arguments.folder / HALVES[index % 2]).mkdir(parents=True, exist_ok=True)
        for size in sizes:
            path = f"{HALVES[index % 2]}/{family.__name__}-{size}-{arguments.seed}.opb"
            if arguments.only.search(path):
                model = prs.Model()
                family(model, default_rng([arguments.seed, size]), size)
                model.write(arguments.folder / path)
                lines.append(f"{path}\t?\n")
    (arguments.folder / "list.tsv").write_text("".join(lines), encoding="utf-8")


if __name__ == "__main__":
    main()
