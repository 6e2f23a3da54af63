"""Replicas behind deploy/nginx.conf: streams through its TCP port, and lost replicas behind its HTTP port."""
import resource
import signal
import time
import unittest
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing

from cluster import Cluster
from load import SMALL, clients, square_wave
from service import Server, exchange, wait_until
from stream import stream

ANSWERED = 'rootservice_requests_total{route="/v1/roots",status="200"}'
# valid=2s lasts to the end of a whole second of nginx's clock.
LONGEST_KEPT_ADDRESS_SECONDS = 3


class Replicas(unittest.TestCase):
    cluster: Cluster
    steady: Server
    tcp: Server
    http: Server

    @classmethod
    def setUpClass(cls) -> None:
        cls.cluster = cls.enterClassContext(Cluster())
        cls.steady = cls.cluster.add_replica("127.0.0.2")
        cls.tcp, cls.http = cls.cluster.start_nginx()

    def lose_a_replica(self, host: str, how: signal.Signals) -> int:
        """The replica is new to nginx, and stays in the name server's answer for a while after it has gone."""
        lost = self.cluster.add_replica(host, Shutdown__DrainSeconds="0.5")
        self.addCleanup(self.cluster.addresses.remove, host)
        large = square_wave(50_000, 1000)
        with clients(self.http, 8, "/v1/roots", SMALL.body, SMALL.outcome) as small_ones, \
                clients(self.http, 2, "/v1/roots", large.body, large.outcome) as large_ones:
            wait_until(lambda: lost.metric(ANSWERED) > 300, "the new replica to take load")
            lost.process.send_signal(how)
            code = lost.process.wait(20)
            before = self.steady.metric(ANSWERED)
            wait_until(lambda: self.steady.metric(ANSWERED) > before + 1000, "the other to carry on")
        print(f"\n  small: {small_ones}\n  large: {large_ones}")
        self.assertEqual({"right"}, set(small_ones.outcomes + large_ones.outcomes))
        self.assertEqual({"right"}, {SMALL.outcome(self.tcp.post(SMALL.body)) for _ in range(20)})
        return code

    def test_a_killed_replica_fails_no_request(self) -> None:
        self.lose_a_replica("127.0.0.3", signal.SIGKILL)

    def test_a_terminated_replica_fails_no_request(self) -> None:
        self.assertEqual(0, self.lose_a_replica("127.0.0.4", signal.SIGTERM))

    def test_a_million_lines_for_a_client_that_reads_as_it_sends(self) -> None:
        with ThreadPoolExecutor(1) as sender, stream(self.tcp) as batch:
            sent = sender.submit(batch.send_all, range(1_000_000))
            batch.expect(range(1_000_000))
            sent.result()
            self.assertEqual([], batch.rest())

    def test_300_000_lines_for_a_client_that_sends_them_all_first(self) -> None:
        with stream(self.tcp) as batch:
            batch.send_all(range(300_000))
            batch.expect(range(300_000))
            self.assertEqual([], batch.rest())

    def test_each_burst_is_answered_in_full_before_the_next_is_sent(self) -> None:
        with stream(self.tcp) as batch:
            for burst in range(1), range(1, 2000), range(2000, 2003):
                batch.send(burst)
                batch.expect(burst)

    def test_the_http_port_takes_a_json_batch_and_says_where_streams_go(self) -> None:
        batch = self.http.post(b'{"requests":[%b]}' % b",".join([SMALL.body] * 100_000), "/v1/roots/batch")
        found = [[root["x"] for root in result["roots"]] for result in batch.json()["results"]]
        self.assertTrue(found == [SMALL.roots] * 100_000, f"{len(found)} results")
        for kind in "application/x-ndjson", "application/JSONL; charset=utf-8", "application/x-jsonlines":
            refusal = self.http.post(SMALL.body, "/v1/roots/batch", {"Content-Type": kind})
            self.assertEqual((421, "application/problem+json"), (refusal.status, refusal.headers["Content-Type"]))
            self.assertIn("port 8081", refusal.json()["detail"])

    def test_both_ports_refuse_a_large_body_alike(self) -> None:
        replies = [port.post(b"", headers={"Content-Length": str(140 << 20)}) for port in (self.tcp, self.http)]
        self.assertEqual({(413, "urn:rootservice:problem:body-too-large")}, {(r.status, r.json()["type"]) for r in replies})


class ManyClients(unittest.TestCase):
    def test_one_worker_holds_1500_at_once(self) -> None:
        most_files = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
        resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))
        with Cluster() as cluster, ExitStack() as held:
            cluster.add_replica("127.0.0.2")
            tcp, _ = cluster.start_nginx(("worker_processes auto", "worker_processes 1"))
            for number in range(1500):
                connection = held.enter_context(closing(tcp.connect()))
                self.assertEqual("right", SMALL.outcome(exchange(connection, "POST", "/v1/roots", SMALL.body)), number)


class MovedReplica(unittest.TestCase):
    def test_both_ports_follow_it_to_its_new_address(self) -> None:
        with Cluster() as cluster:
            old = cluster.add_replica("127.0.0.2")
            ports = cluster.start_nginx()
            self.assertEqual(["right"] * 2, [SMALL.outcome(port.post(SMALL.body)) for port in ports])
            cluster.addresses.remove(old.host)
            old.process.kill()
            cluster.add_replica("127.0.0.3")
            # One answer from the new address would show too little: each worker keeps its own copy of the old one.
            time.sleep(LONGEST_KEPT_ADDRESS_SECONDS)
            with ThreadPoolExecutor(8) as senders:
                outcomes = senders.map(lambda port: SMALL.outcome(port.post(SMALL.body)), ports * 100)
                self.assertEqual({"right"}, set(outcomes))
