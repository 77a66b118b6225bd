"""Answers the benchmarks' requests, one a line, with the peer's time and its result.

Needs `pip install numpy`, and for the balancing peers `prtpy`.
"""

import sys
import time
from collections.abc import Callable

import numpy as np

TYPES = {
    "u16": np.uint16,
    "i16": np.int16,
    "u32": np.uint32,
    "i32": np.int32,
    "u64": np.uint64,
    "f64": np.float64,
}


def timed(run: Callable[[], float | None]) -> tuple[float, float]:
    start = time.perf_counter()
    answer = run()
    return time.perf_counter() - start, answer or 0


def middle_cut_first(values: np.ndarray, cuts: list[int], start: int) -> None:
    """One rank a call: given several, NumPy uses no vector code."""
    if cuts:
        middle = len(cuts) // 2
        rank = cuts[middle] - start
        values.partition(rank)
        middle_cut_first(values[:rank], cuts[:middle], start)
        middle_cut_first(values[rank:], cuts[middle + 1 :], start + rank)


def select(values: np.ndarray, cuts: list[int]) -> tuple[float, float]:
    work = values.copy()
    result = timed(lambda: middle_cut_first(work, cuts, 0))
    blocks = np.split(work, cuts)
    assert all(low.max() <= high.min() for low, high in zip(blocks, blocks[1:]))
    return result


def largest_sum(values: np.ndarray, algorithm: str, parts: int) -> tuple[float, float]:
    import prtpy

    items = values.tolist()
    solver = getattr(prtpy.partitioning, algorithm)
    options = {}
    if algorithm == "complete_greedy":
        options["objective"] = prtpy.obj.MinimizeLargestSum
    return timed(lambda: prtpy.partition(solver, parts, items, outputtype=prtpy.out.LargestSum, **options))


def main() -> None:
    values = np.array([])
    for line in sys.stdin:
        command, *words = line.split()
        if command == "load":
            values = np.array(words[1:], dtype=TYPES[words[0]])
            reply = (0.0, 0.0)
        elif command == "select":
            reply = select(values, [int(word) for word in words])
        else:
            reply = largest_sum(values, command, int(words[0]))
        print(*reply, flush=True)


if __name__ == "__main__":
    main()
