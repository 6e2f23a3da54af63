"""Clients that would each take all of the memory or all of the places, if they were let."""
import http.client
import socket
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

from load import hard_request, square_wave
from service import Reply, wait_until
from shapes import DRAWING, EVALUATE, PERIODIC_CURVES, ROOT, text, zigzag
from stress import CHARGED, StressTest, send

# Too large for the reserve that small requests have, and for the quick bulkhead.
MIDDLING = square_wave(100_000, 1000)


def read_slowly(connection: socket.socket, seconds: int) -> Reply:
    """Takes 10 kB a second at first, and then the rest. An answer that is cut short raises an exception."""
    with connection, http.client.HTTPResponse(connection) as response:
        response.begin()
        parts = []
        for _ in range(seconds if response.status == 200 else 0):
            parts.append(response.read(10_000))
            time.sleep(1)
        return Reply(response.status, response.headers, b"".join([*parts, response.read()]), 0)


class Sharing(StressTest):
    @classmethod
    def setUpClass(cls) -> None:
        # Building a body holds up this process's other threads, so that comes first.
        assert DRAWING.largest_body

    def test_60_batches_that_are_never_read(self) -> None:
        batch = text({"common": {"bspline": zigzag(20_000, 3)}, "requests": [{}] * 2000})
        with self.watched() as server, ExitStack() as stack:
            for _ in range(60):
                stack.enter_context(send(server, "/v1/roots/batch", batch))
            time.sleep(15)
            print(f"\n  {server.metric(CHARGED) / 1e6:.0f} MB charged", end="")
            self.assertEqual(60, server.metric("rootservice_batch_running"))
            self.assertEqual("right", MIDDLING.outcome(server.post(MIDDLING.body)))

    def test_16_slow_readers_of_a_large_answer(self) -> None:
        # A cheaper body than the largest lets all of them in. They are slow for longer than Limits:IdleSeconds.
        body = text({"bspline": zigzag(100, 3), "x": [4.1, 5.3] * (EVALUATE.largest // 2), "derivatives": 3})
        with self.watched() as server, ThreadPoolExecutor(16) as pool:
            replies = pool.map(lambda _: read_slowly(send(server, EVALUATE.path, body), seconds=40), range(16))
            outcomes = Counter(EVALUATE.outcome(reply, EVALUATE.largest) for reply in replies)
        print(f"  {dict(outcomes)}")
        self.assertEqual({"whole", "overloaded"}, set(outcomes))

    def test_12_drawings_four_at_a_time(self) -> None:
        with self.watched() as server:
            self.assertGreaterEqual(self.four_at_a_time(server, DRAWING, count=12)["whole"], 3)

    def test_one_batch_of_six_answers_with_a_million_roots(self) -> None:
        batch = text({"common": {"bspline": zigzag(1_000_000, 1)}, "requests": [{"level": i / 7} for i in range(6)]})
        with self.watched() as server:
            reply = server.post(batch, "/v1/roots/batch")
        print(f"  {len(reply.body) / 1e6:.0f} MB in {reply.seconds:.1f} s")
        self.assertEqual(6 * 999_999, reply.body.count(ROOT))

    def test_50_000_periodic_curves_of_degree_256(self) -> None:
        with self.watched() as server:
            reply = server.post(PERIODIC_CURVES, DRAWING.path)
        print(f"  {reply.status} in {reply.seconds:.1f} s")
        self.assertRegex(reply.json()["detail"], "never fit.*Capacity:WorkBytes")

    def test_12_abandoned_requests_with_curves_that_are_slow_to_build(self) -> None:
        fitting = text({"curves": [{"degree": 256, "periodic": True, "points": [[0, 0], [1, 0], [0, 1]]}] * 8000})
        with self.watched() as server:
            with ExitStack() as stack:
                for _ in range(12):
                    stack.enter_context(send(server, DRAWING.path, fitting))
                wait_until(lambda: server.metric("rootservice_long_running") > 0, "the work to start")
                time.sleep(1)
            wait_until(lambda: server.metric("rootservice_long_running") == 0, "the work to stop", seconds=2)
            self.assertEqual("right", MIDDLING.outcome(server.post(MIDDLING.body)))

    def test_an_upload_that_stalls_after_100_mb(self) -> None:
        with self.watched() as server:
            started = time.monotonic()
            reply = read_slowly(send(server, "/v1/roots", b" " * 100_000_000, length=120_000_000), seconds=0)
            print(f"\n  {reply.status} after {time.monotonic() - started:.0f} s", end="")
        self.assertIn("Limits:IdleSeconds", reply.json()["detail"])

    def test_the_largest_drawings_beside_stalled_uploads_that_fill_the_memory_for_bodies(self) -> None:
        with self.watched() as server, send(server, "/v1/roots", b" " * 100_000_000, length=110_000_000), \
                send(server, "/v1/roots", b" " * 100_000_000, length=110_000_000):
            self.four_at_a_time(server, DRAWING)

    def test_a_batch_of_slow_items_leaves_long_places(self) -> None:
        batch = b'{"common":' + hard_request() + b',"requests":[' + b",".join([b"{}"] * 100) + b"]}"
        with self.watched(Capacity__LongSolves="4") as server, ExitStack() as stack:
            for batches, places in (1, 2), (3, 3):
                for _ in range(batches):
                    stack.enter_context(send(server, "/v1/roots/batch", batch))
                time.sleep(2)
                self.assertLessEqual(server.metric("rootservice_long_running"), places)
                reply = server.post(MIDDLING.body)
                print(f"\n  a long request beside {batches} more: {reply.seconds:.2f} s", end="")
                self.assertEqual("right", MIDDLING.outcome(reply))
