"""Draws time against crossings, from the output of the suites versus and reach.

Usage: python benchmarks/plot.py versus.csv reach.csv docs/times.png
"""

import csv
import sys
from pathlib import Path

from matplotlib import pyplot

LIMIT = 50  # The seconds after which KnotJob was stopped.


def main(versus_file: str, reach_file: str, picture: str) -> None:
    versus, reach = (
        [
            row
            for row in csv.DictReader(Path(file).read_text().splitlines(), skipinitialspace=True)
            if " " not in row["knot"]
        ]
        for file in (versus_file, reach_file)
    )
    series = {
        ("KnotJob", "s", "tab:orange"): [
            (r["crossings"], r["KnotJob s"]) for r in versus if r["KnotJob s"] != "stopped"
        ],
        ("KnotJob, stopped", "^", "tab:orange"): [
            (r["crossings"], LIMIT) for r in versus if r["KnotJob s"] == "stopped"
        ],
        ("sknot_sage", "o", "tab:blue"): [
            (r["crossings"], r["sknot s"]) for r in reach if r["lower"] == r["upper"]
        ],
        ("sknot_sage, bounds only", "^", "tab:blue"): [
            (r["crossings"], r["sknot s"]) for r in reach if r["lower"] != r["upper"]
        ],
    }
    figure, axes = pyplot.subplots(figsize=(7.5, 4), layout="constrained")
    for (label, marker, colour), points in series.items():
        if not points:
            continue
        xs, ys = ([float(point[k]) for point in points] for k in (0, 1))
        axes.scatter(xs, ys, marker=marker, color=colour, label=label, alpha=0.7, s=22)
    axes.set(xlabel="crossings", ylabel="seconds for s over GF(2)", yscale="log")
    axes.grid(alpha=0.3)
    axes.legend(loc="lower right")
    figure.savefig(picture, dpi=110)


if __name__ == "__main__":
    main(*sys.argv[1:])
