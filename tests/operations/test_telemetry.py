"""OpenTelemetry export to a mock collector on loopback, and scraping as the Kubernetes manifest sets it up."""
import re
import resource
import time
import unittest
from dataclasses import replace
from pathlib import Path

from collector import collector, silent_collector
from load import SMALL
from service import LOOPBACK, RELEASE_BUILD, REPOSITORY, free_port, refusal, running, service, wait_until


class Export(unittest.TestCase):
    def export(self, **variables: str) -> dict[str, bytes]:
        """What each path of the collector gets after one solve and one probe. COLLECTOR stands for its address."""
        with collector() as (address, received):
            variables.setdefault("EXPORTER_OTLP_PROTOCOL", "http/protobuf")
            environment = {f"OTEL_{name}": value.replace("COLLECTOR", address) for name, value in variables.items()}
            # Stopping the service flushes what it has not yet sent.
            with service(**environment) as server:
                solved, probed = server.post(SMALL.body), server.get("/health/live")
                wait_until(lambda: "/v1/roots" in server.log.read_text(), "the log")
                self.log = server.log.read_text()

        # Protobuf holds ids as raw bytes, and names as UTF-8.
        self.solved, self.probed = (bytes.fromhex(reply.headers["X-Trace-Id"]) for reply in (solved, probed))
        return dict(received)

    def test_traces_and_metrics_reach_the_collector(self) -> None:
        received = self.export(EXPORTER_OTLP_ENDPOINT="COLLECTOR", EXPORTER_OTLP_HEADERS="x-team=geometry",
                               SERVICE_NAME="zeros", RESOURCE_ATTRIBUTES="site=harbour")
        self.assertEqual({"/v1/traces", "/v1/metrics"}, set(received))
        self.assertNotIn(self.probed, received["/v1/traces"])
        for expected in self.solved, b"POST /v1/roots", b"x-team: geometry", b"zeros", b"harbour":
            self.assertIn(expected, received["/v1/traces"])
        self.assertIn(b"http.server.request.duration", received["/v1/metrics"])

    def test_an_endpoint_for_traces_alone(self) -> None:
        received = self.export(EXPORTER_OTLP_TRACES_ENDPOINT="COLLECTOR/spans", EXPORTER_OTLP_TRACES_HEADERS="x-team=geometry",
                               EXPORTER_OTLP_TRACES_PROTOCOL="http/protobuf", EXPORTER_OTLP_PROTOCOL="grpc")
        self.assertEqual({"/spans"}, set(received))
        self.assertIn(self.solved, received["/spans"])
        self.assertIn(b"x-team: geometry", received["/spans"])

    def test_an_endpoint_for_metrics_alone(self) -> None:
        self.assertEqual({"/figures"}, set(self.export(EXPORTER_OTLP_METRICS_ENDPOINT="COLLECTOR/figures")))

    def test_each_way_to_turn_a_signal_off(self) -> None:
        for variables, paths in [
            ({"METRICS_EXPORTER": "none", "TRACES_EXPORTER": "otlp"}, {"/v1/traces"}),
            ({"TRACES_EXPORTER": "none"}, {"/v1/metrics"}),
            ({"SDK_DISABLED": "true"}, set()),
        ]:
            with self.subTest(**variables):
                self.assertEqual(paths, set(self.export(EXPORTER_OTLP_ENDPOINT="COLLECTOR", **variables)))

    def test_values_that_the_specification_allows(self) -> None:
        for variables in [
            {"EXPORTER_OTLP_PROTOCOL": "HTTP/Protobuf", "EXPORTER_OTLP_TIMEOUT": "0", "BSP_EXPORT_TIMEOUT": "0",
             "METRIC_EXPORT_TIMEOUT": "0", "BSP_SCHEDULE_DELAY": "0", "BSP_MAX_QUEUE_SIZE": "10", "TRACES_SAMPLER": "ALWAYS_ON"},
            {"EXPORTER_OTLP_PROTOCOL": "GRPC", "EXPORTER_OTLP_TRACES_PROTOCOL": "HTTP/PROTOBUF",
             "EXPORTER_OTLP_TRACES_TIMEOUT": "0", "BSP_MAX_EXPORT_BATCH_SIZE": "5000",
             "EXPORTER_OTLP_METRICS_PROTOCOL": "http/json", "TRACES_EXPORTER": "OTLP,zipkin", "TRACES_SAMPLER": "xray",
             "SDK_DISABLED": "FALSE", "EXPORTER_OTLP_HEADERS": "", "METRIC_EXPORT_INTERVAL": "", "PROPAGATORS": "b3"},
        ]:
            with self.subTest(**variables):
                received = self.export(EXPORTER_OTLP_ENDPOINT="COLLECTOR", **variables)
                self.assertEqual({"/v1/traces", "/v1/metrics"}, set(received))
                self.assertIn(self.solved, received["/v1/traces"])
        for warning in "METRICS_PROTOCOL is http/json", "TRACES_EXPORTER names zipkin", "TRACES_SAMPLER names a sampler":
            self.assertIn(warning, self.log)

    def test_compression_for_one_signal(self) -> None:
        received = self.export(EXPORTER_OTLP_ENDPOINT="COLLECTOR", EXPORTER_OTLP_TRACES_COMPRESSION="GZIP")
        self.assertEqual(["/v1/traces"], [path for path in received if b"Content-Encoding: gzip" in received[path]])

    def test_every_impossible_value_is_named(self) -> None:
        wrong = {"EXPORTER_OTLP_TRACES_ENDPOINT": "nowhere", "EXPORTER_OTLP_PROTOCOL": "http", "EXPORTER_OTLP_TIMEOUT": "-1",
                 "EXPORTER_OTLP_METRICS_TIMEOUT": "10s", "EXPORTER_OTLP_HEADERS": "Authorization: sesame", "SDK_DISABLED": "yes",
                 "BSP_MAX_QUEUE_SIZE": "0", "METRICS_EXPORTER": "otpl", "TRACES_SAMPLER_ARG": "2", "RESOURCE_ATTRIBUTES": "site",
                 "EXPORTER_OTLP_CERTIFICATE": "missing.pem", "SPAN_EVENT_COUNT_LIMIT": "few", "SERVICE_NAM": "zeros",
                 "EXPORTER_OTLP_TRACES_HEADERS": "api key=sesame"}
        with collector() as (address, _):
            variables = {"EXPORTER_OTLP_ENDPOINT": address, "TRACES_SAMPLER": "traceidratio", **wrong}
            line = refusal(environment={f"OTEL_{name}": value for name, value in variables.items()})
        self.assertEqual(set(wrong), set(re.findall(r"OTEL_(\w+) is ", line)))
        self.assertNotIn("sesame", line)

    def test_a_silent_collector_holds_up_the_exit_for_two_seconds_not_ten(self) -> None:
        for protocol, opening in ("GRPC", b"PRI * HTTP/2.0"), ("http/protobuf", b"POST /v1/"):
            with self.subTest(protocol), silent_collector() as (address, listener), service(
                    OTEL_EXPORTER_OTLP_ENDPOINT=address, OTEL_EXPORTER_OTLP_PROTOCOL=protocol,
                    OTEL_EXPORTER_OTLP_TIMEOUT="0") as server:
                server.post(SMALL.body)
                started = time.monotonic()
                server.process.terminate()
                self.assertEqual(0, server.process.wait(20))
                # The SDK's own wait is five seconds for each signal.
                self.assertLess(time.monotonic() - started, 5)
                with listener.accept()[0] as connection:
                    self.assertEqual(opening, connection.recv(len(opening)))


class Scraping(unittest.TestCase):
    def test_the_standard_figures_of_the_process(self) -> None:
        started = time.time()
        with service() as server:
            server.get("/metrics")
            descriptors = len(list(Path(f"/proc/{server.process.pid}/fd").iterdir()))
            self.assertAlmostEqual(descriptors, server.metric("process_open_fds"), delta=20)
            self.assertEqual(resource.prlimit(server.process.pid, resource.RLIMIT_NOFILE)[0], server.metric("process_max_fds"))
            for name, field in ("resident", "VmRSS"), ("virtual", "VmSize"):
                megabytes = server.metric(f"process_{name}_memory_bytes") / 2**20
                self.assertAlmostEqual(1, megabytes / server.megabytes(field), delta=0.2)
            self.assertAlmostEqual(started, server.metric("process_start_time_seconds"), delta=5)
            self.assertGreater(server.metric("process_cpu_seconds_total"), 0)

    def test_the_annotated_port_gives_metrics_and_nothing_else_without_a_key(self) -> None:
        main, annotated = free_port(), free_port()
        manifest = (REPOSITORY / "deploy/kubernetes.yaml").read_text()
        manifest = re.sub("8080|9090", lambda port: str(main if port[0] == "8080" else annotated), manifest)
        self.assertIn(f'prometheus.io/port: "{annotated}"', manifest)
        environment = dict(re.findall(r'{name: (\w+), value: "(.*)"}', manifest), ApiKeys="sesame", Shutdown__DrainSeconds="0")
        urls = ";".join(f"http://{LOOPBACK}:{port}" for port in environment.pop("ASPNETCORE_HTTP_PORTS").split(";"))
        with running([*RELEASE_BUILD, "--urls", urls], main, environment) as server:
            scraped = replace(server, port=annotated)
            self.assertEqual(401, scraped.post(SMALL.body).status)
            self.assertEqual(401, server.get("/metrics").status)
            # A request is counted just after its response is sent.
            wait_until(lambda: scraped.metric('rootservice_refusals_total{type="unauthorized"}') == 2, "both refusals to show")
