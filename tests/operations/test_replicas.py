"""deploy/nginx.conf, with only its addresses changed, in front of two real processes."""
import json
import shutil
import signal
import tempfile
import unittest
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from load import SMALL, clients, square_wave
from service import LOOPBACK, REPOSITORY, Server, free_port, running, service, wait_until

ANSWERED = 'rootservice_requests_total{route="/v1/roots",status="200"}'


@contextmanager
def nginx(first: Server, second: Server) -> Iterator[Server]:
    port = free_port()
    site = (REPOSITORY / "deploy/nginx.conf").read_text()
    for name, number in ("replica-1:8080", first.port), ("replica-2:8080", second.port), ("8081;", f"{port};"):
        assert site.count(name) == 1, name
        site = site.replace(name, f"{LOOPBACK}:{number}")
    with tempfile.TemporaryDirectory() as folder:
        Path(folder).chmod(0o755)  # The workers drop root.
        paths = "".join(f"{kind}_temp_path {kind};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
        Path(folder, "nginx.conf").write_text(f"daemon off; pid pid; events {{}} http {{ access_log off; {paths}\n{site} }}")
        command = [shutil.which("nginx") or "/usr/sbin/nginx", "-p", folder, "-c", "nginx.conf", "-e", "stderr"]
        with running(command, port) as proxy:
            yield proxy


class Replicas(unittest.TestCase):
    def setUp(self) -> None:
        stack = ExitStack()
        self.addCleanup(stack.close)
        self.first = stack.enter_context(service(Shutdown__DrainSeconds="0.5"))
        self.second = stack.enter_context(service())
        self.proxy = stack.enter_context(nginx(self.first, self.second))

    def lose_a_replica(self, how: signal.Signals) -> None:
        large = square_wave(50_000, 1000)
        with clients(self.proxy, 8, "/v1/roots", SMALL.body, SMALL.outcome) as small_ones, \
                clients(self.proxy, 2, "/v1/roots", large.body, large.outcome) as large_ones:
            wait_until(lambda: min(self.first.metric(ANSWERED), self.second.metric(ANSWERED)) > 500, "both to take load")
            self.first.process.send_signal(how)
            self.first.process.wait(20)
            before = self.second.metric(ANSWERED)
            wait_until(lambda: self.second.metric(ANSWERED) > before + 2000, "the other to carry on")
        print(f"\n  small: {small_ones}\n  large: {large_ones}")
        self.assertEqual({"right"}, set(small_ones.outcomes + large_ones.outcomes))

    def test_a_killed_replica_fails_no_request(self) -> None:
        self.lose_a_replica(signal.SIGKILL)

    def test_a_terminated_replica_fails_no_request(self) -> None:
        self.lose_a_replica(signal.SIGTERM)
        self.assertEqual(0, self.first.process.returncode)

    def test_streams_and_refusals_pass_through(self) -> None:
        lines = (b"".join([SMALL.body, b"\n"] * 1000) for _ in range(50))
        reply = self.proxy.post(lines, "/v1/roots/batch", {"Content-Type": "application/x-ndjson"})
        found = [[root["x"] for root in json.loads(line)["roots"]] for line in reply.body.splitlines()]
        self.assertTrue(found == [SMALL.roots] * 50_000, f"{len(found)} results")

        too_large = {"Content-Length": str(140 << 20)}
        from_nginx, from_service = (server.post(b"", headers=too_large) for server in (self.proxy, self.first))
        self.assertEqual((413, from_service.json()["type"]), (from_nginx.status, from_nginx.json()["type"]))
