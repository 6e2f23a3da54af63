"""What every stress test holds true of a process with a 1 GiB heap and default settings, whatever is sent to it."""
import socket
import unittest
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

from load import SMALL, clients
from service import Server, service, wait_until
from shapes import Shape

CHARGED = "rootservice_work_bytes"


class StressTest(unittest.TestCase):
    @contextmanager
    def watched(self, **settings: str) -> Iterator[Server]:
        """Small requests are answered throughout, the heap never runs out, and in the end all memory has been given back."""
        with service(DOTNET_GCHeapHardLimit=hex(1 << 30), **settings) as server:
            self.assertEqual("right", SMALL.outcome(server.post(SMALL.body)))
            with clients(server, 1, "/v1/roots", SMALL.body, SMALL.outcome, pause=0.05) as small:
                yield server
            print(f"\n  small: {small}; peak {server.megabytes('VmHWM'):.0f} MB resident")
            self.assertEqual({"right"}, set(small.outcomes))
            self.assertLess(small.milliseconds(1), 3000)
            wait_until(lambda: server.metric(CHARGED) == server.metric("rootservice_bytes_in_flight") == 0, "the memory")
            self.assertNotRegex(server.log.read_text(), '"@l":"(Warning|Error|Fatal)"')

    def four_at_a_time(self, server: Server, shape: Shape, count: int = 4) -> Counter[str]:
        """The largest request of its kind. Each is answered whole, or is told to come back."""
        body = shape.largest_body
        with ThreadPoolExecutor(4) as pool:
            replies = list(pool.map(lambda _: server.post(body, shape.path, shape.headers), range(count)))
        outcomes = Counter(shape.outcome(reply, shape.largest) for reply in replies)
        print(f"\n  {shape.name}: {len(body) / 1e6:.0f} MB in, {max(len(reply.body) for reply in replies) / 1e6:.0f} MB out, "
              f"{dict(outcomes)}, longest {max(reply.seconds for reply in replies):.1f} s", end="", flush=True)
        self.assertIn("whole", outcomes)
        self.assertLessEqual(set(outcomes), {"whole", "overloaded"})
        return outcomes


def send(server: Server, path: str, body: bytes, length: int | None = None) -> socket.socket:
    """Posts a request, or the start of one, and leaves the answer unread."""
    connection = socket.create_connection((server.host, server.port), timeout=60)
    connection.sendall(f"POST {path} HTTP/1.1\r\nHost: test\r\nContent-Length: {length or len(body)}\r\n\r\n".encode() + body)
    return connection
