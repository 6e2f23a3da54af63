"""More work than the service can do, while other clients ask for small answers and for liveness."""
import statistics
import time
import unittest
from collections.abc import Iterator
from contextlib import contextmanager

from load import SMALL, clients, hard_request, square_wave, status
from service import Server, service

# The defaults of a machine with two cores.
LONG_SOLVES, LONG_QUEUE = 4, 16
SETTINGS = {"Capacity__QuickSolves": "8", "Capacity__LongSolves": str(LONG_SOLVES), "Capacity__LongQueue": str(LONG_QUEUE),
            "DOTNET_GCHeapHardLimit": hex(1 << 30)}
CROWD = 4 * (LONG_SOLVES + LONG_QUEUE)


class Overload(unittest.TestCase):
    @contextmanager
    def bystanders(self, server: Server) -> Iterator[None]:
        self.assertEqual("right", SMALL.outcome(server.post(SMALL.body)))
        with clients(server, 1, "/health/live", None, status, pause=0.05) as liveness, \
                clients(server, 1, "/v1/roots", SMALL.body, SMALL.outcome, pause=0.05) as small:
            yield
        print(f"\n  liveness: {liveness}\n  small: {small}")
        self.assertEqual({"200"}, set(liveness.outcomes))
        self.assertEqual({"right"}, set(small.outcomes))
        self.assertLess(liveness.milliseconds(1), 1000)
        self.assertLess(small.milliseconds(1), 2000)

    def test_sixty_seconds_at_four_times_capacity(self) -> None:
        question = square_wave(16_000, 200, height=1.23456789, degree=51)
        with service(**SETTINGS) as server:
            for _ in "warm", "measure":
                with clients(server, LONG_SOLVES, "/v1/roots", question.body, question.outcome) as easy:
                    time.sleep(3)
            capacity = easy.outcomes["right"] / 3

            memory = []
            pause = CROWD / (8 * capacity)
            with self.bystanders(server), clients(server, CROWD, "/v1/roots", question.body, question.outcome, pause) as load:
                for _ in range(60):
                    time.sleep(1)
                    memory.append(server.megabytes("VmRSS"))

        early, late = statistics.median(memory[10:30]), statistics.median(memory[40:])
        print(f"  load: {load}\n  a second: capacity {capacity:.0f}, sent {load.outcomes.total() / 60:.0f},"
              f" answered {load.outcomes['right'] / 60:.0f}\n  resident: {early:.0f} MB early, {late:.0f} MB late")
        self.assertEqual({"right", "429"}, set(load.outcomes))
        self.assertGreaterEqual(load.outcomes.total() / 60, 4 * capacity, "the clients were too slow to overload it")
        self.assertLess(late, 1.2 * early)

    def test_long_solves_starve_nobody(self) -> None:
        batch = b'{"requests":[' + b",".join([hard_request()] * 2) + b"]}"
        with service(**SETTINGS, Limits__TimeLimitSeconds="2", Capacity__QueueSeconds="2") as server:
            with self.bystanders(server), \
                    clients(server, 4, "/v1/roots/batch", batch, status) as batches, \
                    clients(server, CROWD, "/v1/roots", hard_request(), status, pause=1) as load:
                time.sleep(10)
        print(f"  long solves: {load}\n  batches of them: {batches}")
        self.assertIn("429", load.outcomes)
        self.assertLessEqual(set(load.outcomes), {"200", "422", "429"})
        self.assertEqual({"200"}, set(batches.outcomes))
