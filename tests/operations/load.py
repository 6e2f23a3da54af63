"""Requests whose answers are known, and clients that send them for a bounded time."""
import http.client
import json
import random
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, field

from service import Reply, Server, exchange

MOST_SECONDS = 120
MOST_REQUESTS_PER_CLIENT = 1_000_000


@dataclass(frozen=True)
class Question:
    body: bytes
    roots: list[float]

    def outcome(self, reply: Reply) -> str:
        if reply.status == 200:
            return "right" if [root["x"] for root in reply.json()["roots"]] == self.roots else "wrong"
        return "429 without Retry-After" if reply.status == 429 and "Retry-After" not in reply.headers else str(reply.status)


def square_wave(count: int, half_period: int, height: float = 1.0, degree: int = 1) -> Question:
    """Runs of ±height on even knots. By symmetry, a root lies halfway between the centres of two B-splines of opposite sign."""
    spline = {"degree": degree, "knots": list(range(count + degree + 1)),
              "coefficients": [-height if i // half_period % 2 else height for i in range(count)]}
    return Question(json.dumps({"bspline": spline}).encode(), [i + degree / 2 for i in range(half_period, count, half_period)])


SMALL = square_wave(4, 1)


def hard_request(seed: int = 1) -> bytes:
    """Degree 256 with coefficients from 1e-300 to 1e300, to be solved exactly."""
    draw = random.Random(seed)
    coefficients = [draw.choice([-1, 1]) * 10 ** draw.uniform(-300, 300) for _ in range(257)]
    return json.dumps({"bernstein": {"coefficients": coefficients}, "tolerance": 0}).encode()


@dataclass
class Tally:
    outcomes: Counter[str] = field(default_factory=Counter)
    latencies: list[float] = field(default_factory=list)

    def milliseconds(self, quantile: float) -> float:
        return 1000 * sorted(self.latencies)[round(quantile * (len(self.latencies) - 1))]

    def __str__(self) -> str:
        return (f"{dict(self.outcomes)}; median {self.milliseconds(0.5):.1f} ms, "
                f"99% {self.milliseconds(0.99):.0f} ms, longest {self.milliseconds(1):.0f} ms")


@contextmanager
def clients(server: Server, count: int, path: str, body: bytes | None,
            judge: Callable[[Reply], str], pause: float = 0) -> Iterator[Tally]:
    """Keeps `count` clients sending until the block ends. None of them tries a request twice."""
    tally, lock, stop = Tally(), threading.Lock(), threading.Event()
    deadline = time.monotonic() + MOST_SECONDS

    def client() -> None:
        with closing(server.connect()) as connection:
            for _ in range(MOST_REQUESTS_PER_CLIENT):
                started = time.monotonic()
                try:
                    outcome = judge(exchange(connection, "POST" if body else "GET", path, body))
                except (OSError, http.client.HTTPException, ValueError, LookupError) as error:
                    outcome = type(error).__name__
                    connection.close()
                with lock:
                    tally.outcomes[outcome] += 1
                    tally.latencies.append(time.monotonic() - started)
                if stop.wait(pause) or time.monotonic() > deadline:
                    return

    threads = [threading.Thread(target=client) for _ in range(count)]
    for thread in threads:
        thread.start()
    try:
        yield tally
    finally:
        stop.set()
        for thread in threads:
            thread.join()


def status(reply: Reply) -> str:
    return str(reply.status)
