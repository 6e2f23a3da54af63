"""Oversized and hard requests, one after another, against one process whose heap is limited to 1 GiB."""
import gzip
import unittest
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

from load import SMALL, hard_request, square_wave
from service import Reply, Server, service

MEBIBYTE = 1 << 20
SECONDS_TO_REFUSE = 5


class Limits(unittest.TestCase):
    server: Server

    @classmethod
    def setUpClass(cls) -> None:
        stack = ExitStack()
        cls.addClassCleanup(stack.close)
        cls.server = stack.enter_context(service(DOTNET_GCHeapHardLimit=hex(1 << 30)))

    def tearDown(self) -> None:
        self.assertEqual("right", SMALL.outcome(self.server.post(SMALL.body)))
        self.assertNotIn('"@l":"Error"', self.server.log.read_text())

    def refused(self, reply: Reply, status: int, reason: str) -> None:
        print(f"{reply.status} in {reply.seconds:.2f} s ... ", end="", flush=True)
        self.assertEqual(status, reply.status)
        self.assertIn(reason, reply.json()["detail"])
        self.assertLess(reply.seconds, SECONDS_TO_REFUSE)

    def test_200_000_nested_brackets(self) -> None:
        # An item of a batch is skipped over before it is read, so there the depth alone refuses it.
        brackets = b"[" * 200_000 + b"]" * 200_000
        self.refused(self.server.post(brackets), 400, "")
        self.refused(self.server.post(b'{"requests":' + brackets + b"}", "/v1/roots/batch"), 400, "MaxNesting")

    def test_a_140_mib_body(self) -> None:
        self.refused(self.server.post(b" " * (140 * MEBIBYTE)), 413, "MaxBodyBytes")
        self.refused(self.server.post(b" " * MEBIBYTE for _ in range(140)), 413, "MaxBodyBytes")

    def test_gzip_that_expands_to_2_gib(self) -> None:
        bomb = gzip.compress(b" " * (32 * MEBIBYTE)) * 64
        self.refused(self.server.post(bomb, headers={"Content-Encoding": "gzip"}), 413, "MaxBodyBytes")

    def test_40_million_coefficients(self) -> None:
        body = b'{"bspline":{"degree":1,"coefficients":[' + b"1," * 39_999_999 + b'1],"knots":[0,1]}}'
        self.refused(self.server.post(body), 400, "MaxCoefficients")

    def test_32_simultaneous_40_mb_requests(self) -> None:
        for half_period in 20_000, 2:
            question = square_wave(2_000_000, half_period, height=1.23456789)
            self.assertGreater(len(question.body), 40_000_000)
            with ThreadPoolExecutor(32) as pool:
                replies = list(pool.map(self.server.post, [question.body] * 32))
            outcomes = Counter(map(question.outcome, replies))
            print(f"\n  {len(question.roots)} roots each: {dict(outcomes)}, longest {max(r.seconds for r in replies):.1f} s,"
                  f" peak {self.server.megabytes('VmHWM'):.0f} MB resident")
            self.assertIn("right", outcomes)
            self.assertLessEqual(set(outcomes), {"right", "429"})

    def test_degree_256_from_1e_minus_300_to_1e300_exactly(self) -> None:
        reply = self.server.post(hard_request())
        print(f"{reply.status} in {reply.seconds:.2f} s ... ", end="", flush=True)
        answer = reply.json()
        self.assertTrue(answer["diagnostics"]["certified"] if reply.status == 200 else answer["type"].endswith(":time-limit"))
        self.assertLess(reply.seconds, 12)
