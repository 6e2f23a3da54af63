"""Draws {solver: {workload: microseconds}}, read as JSON from standard input, into the SVG file named."""

import json
import sys

import matplotlib
from matplotlib.figure import Figure

# Shapes as well as colours tell the solvers apart.
STYLES = [("#0072b2", "o"), ("#e69f00", "s"), ("#009e73", "D"), ("#cc79a7", "^")]


def main() -> None:
    times: dict[str, dict[str, float]] = json.load(sys.stdin)
    workloads = list(next(iter(times.values())))
    # A fixed salt and no date, so that the same figures give the same file.
    matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "performance", "font.size": 10})
    figure = Figure(figsize=(8.5, 1.3 + 0.3 * len(workloads)), layout="constrained")
    axes = figure.subplots()
    for (solver, points), (colour, marker) in zip(times.items(), STYLES):
        rows = [workloads.index(workload) for workload in points]
        axes.scatter(list(points.values()), rows, color=colour, marker=marker, s=45, label=solver, zorder=2)
    axes.set_xscale("log")
    axes.xaxis.set_major_formatter(lambda value, _: f"{value:,g}")
    axes.set_xlabel("microseconds a problem, one thread (further left is faster)")
    axes.set_yticks(range(len(workloads)), workloads)
    axes.invert_yaxis()
    axes.grid(color="#e4e4e4")
    axes.tick_params(which="both", length=0)
    axes.spines[:].set_visible(False)
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncol=len(times), frameon=False)
    figure.savefig(sys.argv[1], metadata={"Date": None, "Creator": None})


if __name__ == "__main__":
    main()
