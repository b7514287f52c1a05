"""One contender on one case, in a process of its own."""

from __future__ import annotations

import multiprocessing
import resource
import sys
import time
from array import array
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from typing import Any

from benchmarks.cases import Case

# Answers are compared by their residues, since some run to hundreds of megabytes.
MODULUS = 2**61 - 1
_ENOUGH_SECONDS = 2.5
_MOST_RUNS = 8

Answer = dict[str, Any]


@dataclass(frozen=True)
class Trial:
    """Work that is ready to be timed, and how to read what it returns."""

    work: Callable[[], Any]
    read: Callable[[Any], Answer]
    clock: Callable[[], float] = time.process_time


Contender = Callable[[Case], Trial]


@dataclass(frozen=True)
class Measurement:
    seconds: float
    megabytes: float
    answer: Answer


class Decimals:
    """Rounded numbers. They are equal to others that agree to 11 digits of the largest."""

    def __init__(self, values: Iterable[float]) -> None:
        self.values = array("d", values)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Decimals) or len(self.values) != len(other.values):
            return False
        tolerance = 1e-11 * max(map(abs, self.values))
        return all(abs(x - y) <= tolerance for x, y in zip(self.values, other.values, strict=True))


class DisagreementError(Exception):
    pass


def residue(value: Any) -> int:
    """Of an integer or a fraction of any library."""
    return int(value.numerator % MODULUS) * pow(int(value.denominator), -1, MODULUS) % MODULUS


def residues(values: Iterable[Any]) -> list[int]:
    return [residue(value) for value in values]


def check_agreement(ours: Measurement, theirs: Measurement) -> None:
    """Both must have answered some one question, and every such question alike."""
    shared = ours.answer.keys() & theirs.answer.keys()
    if not shared:
        raise DisagreementError("the answers have nothing in common to compare")
    for question in shared:
        if ours.answer[question] != theirs.answer[question]:
            raise DisagreementError(f"the answers differ in: {question}")


@cache
def measure(contender: Contender, case: Case) -> Measurement:
    """The best of a few runs. Rows that share a measurement make it once."""
    context = multiprocessing.get_context("spawn")
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=_send, args=(sender, contender, case))
    process.start()
    sender.close()
    try:
        measurement: Measurement = receiver.recv()
    except EOFError:
        raise RuntimeError(f"{contender} failed on {case}") from None
    finally:
        process.join()
    return measurement


def _send(sender: Any, contender: Contender, case: Case) -> None:
    times: list[float] = []
    while len(times) < _MOST_RUNS and sum(times) < _ENOUGH_SECONDS:
        result, trial = None, contender(case)
        start = trial.clock()
        result = trial.work()
        times.append(trial.clock() - start)
    peaks = (resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    megabytes = max(peak.ru_maxrss for peak in peaks) / (1e6 if sys.platform == "darwin" else 1e3)
    # A process inherits its parent's peak, so the parent must stay small: it gets hashes.
    answer = {
        question: hash(tuple(value)) if isinstance(value, list) else value
        for question, value in trial.read(result).items()
    }
    # A contender that is another program reports its own time, without its start.
    sender.send(Measurement(answer.pop("seconds", min(times)), megabytes, answer))
