"""Answers that nginx would replace with a 502 or 504 of its own, if the service hung up early or fell silent."""
import json
import unittest
from collections import Counter

from cluster import Cluster
from load import SMALL, hard_request
from service import Reply, wait_until
from shapes import TABLE, arrow
from stream import stream

# Kestrel's own limit on a body is 30,000,000 bytes.
LARGE_BODY = SMALL.body.ljust(40_000_000)


def verdict(reply: Reply) -> tuple[int, str]:
    is_problem = reply.headers["Content-Type"] == "application/problem+json"
    return reply.status, reply.json()["type"].rpartition(":")[2] if is_problem else "no problem document"


class EarlyRefusals(unittest.TestCase):
    """Each is decided before the body is read."""

    def setUp(self) -> None:
        self.cluster = self.enterContext(Cluster())

    def expect(self, path: str, status: int, problem: str) -> None:
        for port in self.cluster.start_nginx():
            self.assertEqual({(status, problem): 8}, Counter(verdict(port.post(LARGE_BODY, path)) for _ in range(8)))

    def test_without_a_key(self) -> None:
        self.cluster.add_replica("127.0.0.2", ApiKeys="sesame")
        self.expect("/v1/roots", 401, "unauthorized")

    def test_on_an_unknown_route(self) -> None:
        self.cluster.add_replica("127.0.0.2")
        self.expect("/v1/zeros", 404, "not-found")

    def test_over_capacity(self) -> None:
        replica = self.cluster.add_replica("127.0.0.2", Capacity__Batches="1", Capacity__BatchQueue="0")
        with stream(replica) as only_batch:
            only_batch.send(range(1))
            wait_until(lambda: replica.metric("rootservice_batch_running") == 1, "the stream to take the only place")
            self.expect("/v1/roots/batch", 429, "overloaded")


class SlowBatches(unittest.TestCase):
    """nginx's patience and the service's heartbeat are both shortened, to 2 s and 0.2 s."""

    def test_a_table_whose_first_rows_take_longer_than_nginx_waits(self) -> None:
        # The hard rows run to their time limit on any machine. Between them are lines with a root at 1/4.
        hard, easy = json.loads(hard_request())["bernstein"]["coefficients"], [-1, 3]
        rows = [{"bernstein.coefficients": coefficients, "tolerance": 0} for coefficients in [hard, easy] * 8]
        table = arrow("from-json", given=json.dumps(rows).encode())
        with Cluster() as cluster:
            cluster.add_replica("127.0.0.2", Limits__TimeLimitSeconds="0.75", Limits__HeartbeatSeconds="0.2")
            _, http = cluster.start_nginx(("proxy_read_timeout 130s", "proxy_read_timeout 2s"))
            reply = http.post(table, "/v1/roots/batch", {"Content-Type": TABLE})

        self.assertEqual(200, reply.status)
        self.assertGreater(reply.seconds, 2, "the table was too quick to show anything")
        answers = json.loads(arrow("to-json", given=reply.body))
        self.assertEqual([[0.25]] * 8, [[root["x"] for root in row["roots"]] for row in answers[1::2]])
        self.assertEqual([422] * 8, [json.loads(row["error"])["status"] for row in answers[::2]])
