"""OpenTelemetry export, to a mock collector on loopback."""
import threading
import unittest
from collections import defaultdict
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from load import SMALL
from service import LOOPBACK, service


class Telemetry(unittest.TestCase):
    def test_traces_and_metrics_reach_the_collector(self) -> None:
        received: dict[str, bytes] = defaultdict(bytes)

        class Collector(BaseHTTPRequestHandler):
            def do_POST(self) -> None:
                received[self.path] += self.rfile.read(int(self.headers["Content-Length"]))
                self.send_response_only(200)
                self.end_headers()

        with ThreadingHTTPServer((LOOPBACK, 0), Collector) as collector:
            threading.Thread(target=collector.serve_forever, daemon=True).start()
            # Stopping the service flushes what it has not yet sent.
            with service(OTEL_EXPORTER_OTLP_ENDPOINT=f"http://{LOOPBACK}:{collector.server_port}",
                         OTEL_EXPORTER_OTLP_PROTOCOL="http/protobuf") as server:
                solved, probed = server.post(SMALL.body), server.get("/health/live")
            collector.shutdown()

        # Protobuf holds ids as raw bytes, and names as UTF-8.
        self.assertIn(bytes.fromhex(solved.headers["X-Trace-Id"]), received["/v1/traces"])
        self.assertNotIn(bytes.fromhex(probed.headers["X-Trace-Id"]), received["/v1/traces"])
        self.assertIn(b"POST /v1/roots", received["/v1/traces"])
        self.assertIn(b"http.server.request.duration", received["/v1/metrics"])
