"""Ten times the request and answer may cost 15 times as much, and work may go on for twice the time limit."""
import sys
import time
from contextlib import closing

from load import hard_request
from service import Server, service
from shapes import DRAWING, PERIODIC_CURVES, SHAPES, Shape

MOST_GROWTH, MOST_OVERRUN, TIME_LIMIT, ROUNDS = 15, 2, 0.4, 3


def best_seconds(server: Server, shape: Shape, bodies: dict[int, bytes]) -> list[float]:
    """From the first byte sent to the last one received. The sizes take turns, so a slow spell of the machine hits both."""
    best = dict.fromkeys(bodies, float("inf"))
    for turn in range(ROUNDS):
        for size, body in bodies.items():
            reply = server.post(body, shape.path, shape.headers)
            if reply.status != 200 or (turn == 0 and shape.outcome(reply, size) != "whole"):
                sys.exit(f"{shape.name}: {shape.outcome(reply, size)}")
            best[size] = min(best[size], reply.seconds)
    return list(best.values())


def overrun(server: Server, path: str, body: bytes) -> float:
    """From the last byte sent to the first one received, in time limits. An answer is written whole before it is sent."""
    with closing(server.connect()) as connection:
        connection.request("POST", path, body)
        sent = time.monotonic()
        response = connection.getresponse()
        seconds = time.monotonic() - sent
        start = response.read(300)
    if response.status != 200 and b":time-limit" not in start:
        sys.exit(f"{path}: {start!r}")
    return seconds / TIME_LIMIT


def cell(ratio: float, most: float) -> str:
    return f"{ratio:.1f}×" + ("" if ratio <= most else " MISSED")


def main(word: str = "") -> int:
    rows = []
    print("| Request | A tenth | The largest | Growth | Work, in time limits |\n| --- | ---: | ---: | ---: | ---: |")
    with service(Limits__TimeLimitSeconds="60") as patient, service(Limits__TimeLimitSeconds=str(TIME_LIMIT)) as hasty:
        for shape in (shape for shape in SHAPES if word in shape.name or word in shape.path):
            bodies = {size: shape.build(size) for size in (shape.largest // 10, shape.largest)}
            small, large = best_seconds(patient, shape, bodies)
            work = ""
            if not shape.many_items:
                # The first request of a kind compiles its code, which cannot be interrupted.
                hasty.post(shape.build(1000), shape.path)
                work = cell(overrun(hasty, shape.path, bodies[shape.largest]), MOST_OVERRUN)
            rows.append(f"| {shape.name} | {small:.3f} s | {large:.2f} s | {cell(large / small, MOST_GROWTH)} | {work} |")
            print(rows[-1], flush=True)
        for name, path, body in [("degree 256, exactly", "/v1/roots", hard_request()),
                                 ("50,000 periodic curves of degree 256", DRAWING.path, PERIODIC_CURVES)]:
            if word in name or word in path:
                rows.append(f"| {name} | | | | {cell(overrun(hasty, path, body), MOST_OVERRUN)} |")
                print(rows[-1], flush=True)
    return int(not rows or any("MISSED" in row for row in rows))


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
