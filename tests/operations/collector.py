"""Mock OTLP collectors on loopback."""
import socket
import threading
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from service import LOOPBACK


@contextmanager
def collector() -> Iterator[tuple[str, dict[str, bytes]]]:
    """Yields its address, and the headers and bodies that each path has got over HTTP."""
    received: dict[str, bytes] = defaultdict(bytes)

    class Collector(BaseHTTPRequestHandler):
        def do_POST(self) -> None:
            received[self.path] += self.headers.as_bytes() + self.rfile.read(int(self.headers["Content-Length"] or 0))
            self.send_response_only(200)
            self.end_headers()

    with ThreadingHTTPServer((LOOPBACK, 0), Collector) as server:
        threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        try:
            yield f"http://{LOOPBACK}:{server.server_port}", received
        finally:
            server.shutdown()


@contextmanager
def silent_collector() -> Iterator[tuple[str, socket.socket]]:
    """Takes connections and never answers. Yields its address and its listening socket."""
    with socket.create_server((LOOPBACK, 0)) as listener:
        listener.settimeout(10)
        yield f"http://{LOOPBACK}:{listener.getsockname()[1]}", listener
