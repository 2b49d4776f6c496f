"""What a slider move costs the kernel as the rows grow: python benchmarks/large_data.py

Ten times the rows may cost at most 15 times the processor time. The script exits with 1 if that is missed.
"""

import statistics
import sys
from functools import partial

from diagnosis import MOST_GROWTH, RESPONSES, SIZES, report, seconds, simulated

import slrteach as slr
from slrteach.explore.engine.explorer import Explorer

# Each explorer of the user's own data, and the slider to move.
SLIDERS = {
    "box_cox": "lam",
    "brown_forsythe": "split",
    "inverse_prediction": "y",
    "joint_region": "alpha",
    "lack_of_fit": "alpha",
    "ladder": "y_power",
    "least_squares": "slope",
    "lineup": "sample",
    "lowess": "span",
    "moved_point": "y",
    "origin": "shift",
    "simultaneous": "alpha",
}
MOVES = 5


def move(explorer: Explorer, name: str, direction: int) -> None:
    slider, before = explorer.controls[name], explorer.result
    slider.value += direction * slider.step
    if explorer.result is None or explorer.result is before:
        sys.exit(f"The move gave no new result: {explorer.text}")


def measure(name: str, control: str, fits: list[slr.Fit]) -> bool:
    explorers = [getattr(slr.explore, name)(fit) for fit in fits]
    slider = explorers[0].controls[control]
    direction = 1 if slider.value + MOVES * slider.step <= slider.max else -1
    rounds = [[seconds(partial(move, one, control, direction)) for one in explorers] for _ in range(MOVES)]
    for explorer in explorers:
        explorer.close()
    return report(name, "ms", [1000 * statistics.median(column) for column in zip(*rounds, strict=True)])


def main() -> int:
    print(f"{'rows':<30}{''.join(f'{n:>13,}' for n in SIZES)}   growth (at most {MOST_GROWTH}×)")
    fits = [simulated(RESPONSES["needs a log"], n) for n in SIZES]
    results = [measure(name, control, fits) for name, control in SLIDERS.items()]
    return int(not all(results))


if __name__ == "__main__":
    sys.exit(main())
