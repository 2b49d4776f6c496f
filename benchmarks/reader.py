"""What `read_table` costs beside `pandas.read_csv`: python benchmarks/reader.py [--limits]

On a clean CSV file of a million rows it may take at most 3 times the processor time and 3 times the memory. Each
reading has a process of its own, and memory is the growth of its peak size. With --limits, files near the stated limits
are read under a cap of 4 GB instead. The script needs Linux, and exits with 1 if a target is missed.
"""

import argparse
import resource
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from slrteach import DataError, read_table

ROWS, ROUNDS, MOST_RATIO, CAP = 1_000_000, 5, 3, 4 * 10**9
RANDOM = np.random.default_rng(1)


def numbers(columns: int, places: int, rows: int = ROWS) -> pd.DataFrame:
    return pd.DataFrame(RANDOM.normal(50, 10, (rows, columns)).round(places)).add_prefix("v")


def digits(columns: int, rows: int, below: int) -> pd.DataFrame:
    return pd.DataFrame(RANDOM.integers(below // 10, below, (rows, columns))).add_prefix("v")


CLEAN: dict[str, Callable[[], pd.DataFrame]] = {
    "3 columns, 2 decimals": lambda: numbers(3, 2),
    "3 columns, 17 digits": lambda: numbers(3, 20),
    "2 columns of whole numbers": lambda: digits(2, ROWS, 1000),
    "10 columns, 5% missing": lambda: numbers(10, 3).mask(RANDOM.random((ROWS, 10)) < 0.05),
    "with a group": lambda: numbers(2, 2).assign(group=RANDOM.choice(["north", "south", "far east"], ROWS)),
    "with a label for each row": lambda: numbers(2, 2).rename("case {}".format).reset_index(),
    "with a time for each row": lambda: numbers(2, 2).assign(time=pd.date_range("2020", periods=ROWS, freq="min")),
    "with a code and packed dates": lambda: (
        numbers(2, 2).mask(RANDOM.random((ROWS, 2)) < 0.05, -99.9).assign(day=RANDOM.integers(20210101, 20210129, ROWS))
    ),
}
NEAR_LIMITS: dict[str, Callable[[Path], Any]] = {
    "4.8 million rows of 10 numbers": lambda path: digits(10, 4_800_000, 100).to_csv(path, index=False),
    "the same, padded": lambda path: digits(10, 4_800_000, 100).to_csv(path, index=False, sep=" "),
    "28 million prices": lambda path: ("$" + digits(7, 4_000_000, 10**5).astype(str)).to_csv(path, index=False),
    "25 million labels": lambda path: ("k" + digits(5, 4_900_000, 10**6).astype(str)).to_csv(path, index=False),
    "16,000 columns": lambda path: digits(16_000, 3000, 100).to_csv(path, index=False),
}


def peak_megabytes() -> float:
    # Unlike getrusage, this does not start from the size of the parent process.
    status = Path("/proc/self/status").read_text()
    return int(status.partition("VmHWM:")[2].split()[0]) / 1000


def cost(reader: Callable[[Path], pd.DataFrame], path: Path) -> tuple[float, float, int]:
    resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP))
    warnings.simplefilter("ignore")
    before, start = peak_megabytes(), time.process_time()
    size = reader(path).size
    return time.process_time() - start, peak_megabytes() - before, size


def alone(reader: Callable[[Path], pd.DataFrame], path: Path) -> tuple[float, float, int]:
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(cost, reader, path).result()


def compare(name: str, path: Path) -> bool:
    CLEAN[name]().to_csv(path, index=False)
    rounds = [(alone(read_table, path), alone(pd.read_csv, path)) for _ in range(ROUNDS)]
    ours, theirs = np.median(rounds, axis=0)
    times, memory, cells = ours / theirs
    print(f"{name:<32}time {times:4.1f}× ({ours[0]:.2f} s)   memory {memory:4.1f}× ({ours[1]:.0f} MB)")
    return max(times, memory) <= MOST_RATIO and cells == 1


def loads(name: str, path: Path) -> bool:
    NEAR_LIMITS[name](path)
    try:
        seconds, megabytes, _ = alone(read_table, path)
    except DataError as problem:
        print(f"{name:<32}{problem}")
        return False
    print(f"{name:<32}{path.stat().st_size / 1e6:4.0f} MB on disk: {seconds:3.0f} s, {megabytes:,.0f} MB")
    return True


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--limits", action="store_true")
    measure, names = (loads, list(NEAR_LIMITS)) if parser.parse_args().limits else (compare, list(CLEAN))
    with tempfile.TemporaryDirectory() as folder:
        results = [measure(name, Path(folder, "data.csv")) for name in names]
    return int(not all(results))


if __name__ == "__main__":
    sys.exit(main())
