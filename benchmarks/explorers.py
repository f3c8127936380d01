"""How smoothly the explorers follow a slider in JupyterLab, against `interact`.

    python -m benchmarks.explorers [--only forecast data_lab] [--rounds 1] [--scale 2]

The peer is in explorers_peer.py. They are dragged to and fro by turns, with a move at every frame
of the display: locally, and then through a proxy with a round trip of 80 ms and 10 Mbit/s. A frame
counts only if its numbers are new. Needs the dev extra and Chromium.
"""

import argparse
import sys
import tempfile
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from benchmarks.explorers_window import window
from nigar_teach.widgets import EXPLORERS
from tests.browser import harness
from tests.browser.slow_link import slowed
from tests.widgets.driving import slowest

ENOUGH = 2 / 3 * 60  # frames a second; headless Chromium's display has 60
# The least ratio of the frame rate to the peer's, and the greatest ratio of the wait.
TARGETS = dict.fromkeys(("nig_shape", "simulation", "lower_bound", "em_stepper"), (15, 0.10))
TARGETS |= dict.fromkeys(("forecast", "data_lab", "monte_carlo"), (8, np.inf))  # a fit a frame
ENDS = {  # of a drag, as shares of the track, for a slider that is not dragged from end to end
    "alpha": (0.4, 0.95),
    "sd1": (0.4, 0.95),
    "start": (0.05, 0.9),
    "n": (0.0, 0.67),  # up to 1,000; each move starts a run
    "window": (0.05, 0.7),
}
DRAG = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")


def run(lab, options, moves):
    """By name, for the explorer and then its peer: the median wait, and frames a second."""
    imports = "import nigar_teach as nt\nfrom benchmarks.explorers_peer import peer\n"
    cells, turns = [], []
    for name in options.only:
        key, label = EXPLORERS[name].slider, slowest(name)
        ends = ENDS.get(key, (0.05, 0.95))
        task = {"label": label, "ends": ends, "seconds": options.seconds, "moves": moves}
        own = task | {"index": len(cells), "picture": "canvas"}
        peer = task | {"index": len(cells) + 1, "picture": ".jp-RenderedImage img"}
        cells += [f"nt.widgets.{name}()", f"peer({name!r}, {key!r}, {options.scale})"]
        turns += [(name, own, peer)] * (options.rounds if name in TARGETS else 1)
    notebook = lab.write(f"{lab.port}.ipynb", [imports + cell for cell in cells])
    results = {name: ([], []) for name in options.only}
    with window(lab.url(f"/lab/workspaces/{lab.port}/tree/{notebook}"), options.scale) as call:
        for name, *tasks in turns:
            for rounds, task in zip(results[name], tasks, strict=True):
                rounds.append(call(DRAG, task))
    return {name: [pooled(rounds) for rounds in pair] for name, pair in results.items()}


def pooled(rounds):
    waits = [wait for result in rounds for wait in result["waits"]]
    rate = np.mean([result["rate"] for result in rounds])
    return {"wait": np.median(waits) if waits else None, "rate": rate}


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--only", nargs="+", choices=EXPLORERS, default=list(EXPLORERS))
    parser.add_argument("--moves", type=int, default=7, help="single moves to time, a round")
    parser.add_argument("--rounds", type=int, default=3, help="for those that have a target")
    parser.add_argument("--seconds", type=float, default=3, help="of each drag")
    parser.add_argument("--scale", type=int, default=1, choices=(1, 2), help="the pixel ratio")
    options = parser.parse_args()
    with (
        tempfile.TemporaryDirectory() as scratch,
        harness.serve(scratch) as lab,
        slowed(lab) as distant,
    ):
        near, far = run(lab, options, options.moves), run(distant, options, 0)
    print("| Explorer | Slider | Frames a second, local | Over the slow link | One move, ms |")
    print("|---|---|---|---|---|")
    missed = []
    for name in options.only:
        rates = [(own["rate"], peer["rate"]) for own, peer in (near[name], far[name])]
        wait, peers = (result["wait"] for result in near[name])
        cells = [f"{own:.0f} against {peer:.1f}: {own / peer:.1f}×" for own, peer in rates]
        cells.append(f"{wait:.0f} against {peers:.0f}: {wait / peers:.2f}")
        print(f"| `{name}` | {slowest(name)} | {' | '.join(cells)} |")
        times, share = TARGETS.get(name, (0, np.inf))
        smooth = all(own >= min(times * peer, ENOUGH) for own, peer in rates)
        if not (smooth and wait <= share * peers):
            missed.append(name)
    if missed:
        sys.exit(f"Short of a target: {', '.join(missed)}")


if __name__ == "__main__":
    main()
