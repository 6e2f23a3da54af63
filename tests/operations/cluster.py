"""deploy/nginx.conf, with only its addresses and folders changed, before real processes and a name server, all on loopback."""
import shutil
import socket
import socketserver
import struct
import tempfile
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from pathlib import Path

from service import LOOPBACK, RELEASE_BUILD, REPOSITORY, Server, free_port, running, service

INSTALLED_NGINX = REPOSITORY / "artifacts/nginx"


def find_nginx() -> tuple[str, str]:
    """The program that .ci/steps/install fetched, or else Debian's, and its stream module."""
    if INSTALLED_NGINX.exists():
        return f"{INSTALLED_NGINX}/sbin/nginx", f"{INSTALLED_NGINX}/lib/nginx/modules/ngx_stream_module.so"
    return shutil.which("nginx") or "/usr/sbin/nginx", "/usr/lib/nginx/modules/ngx_stream_module.so"


@contextmanager
def name_server(addresses: list[str]) -> Iterator[int]:
    """Answers every question with what the list then holds, as Docker does for a service's name. Yields its port."""
    class Answer(socketserver.DatagramRequestHandler):
        def handle(self) -> None:
            query, known = self.rfile.read(), list(addresses)
            header = query[:2] + struct.pack("!5H", 0x8180, 1, len(known), 0, 0)
            # Each record points back to the question's name, and has type A, class IN and Docker's lifetime of 600 s.
            records = (struct.pack("!3HIH", 0xC00C, 1, 1, 600, 4) + socket.inet_aton(address) for address in known)
            self.wfile.write(header + query[12:] + b"".join(records))

    with socketserver.UDPServer((LOOPBACK, 0), Answer) as server:
        threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        try:
            yield server.server_address[1]
        finally:
            server.shutdown()


class Cluster(ExitStack):
    """Like containers, the replicas share a port and differ in address."""

    def __init__(self) -> None:
        super().__init__()
        self.port = free_port()
        self.addresses: list[str] = []

    def add_replica(self, host: str, **environment: str) -> Server:
        replica = self.enter_context(service(RELEASE_BUILD, None, (host, self.port), **environment))
        self.addresses.append(host)
        return replica

    def start_nginx(self, *changes: tuple[str, str]) -> tuple[Server, Server]:
        """Returns the port that passes TCP, and the one that speaks HTTP. A change is a directive, and what replaces it."""
        nginx, stream_module = find_nginx()
        tcp, http, names = free_port(), free_port(), self.enter_context(name_server(self.addresses))
        folders = "".join(f"{kind}_temp_path {kind};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
        text = (REPOSITORY / "deploy/nginx.conf").read_text()
        for shipped, local, count in [
            ("resolver 127.0.0.11", f"resolver {LOOPBACK}:{names}", 2), ("replica:8080", f"replica:{self.port}", 2),
            ("listen 8081", f"listen {LOOPBACK}:{tcp}", 1), ("listen 8082", f"listen {LOOPBACK}:{http}", 1),
            ("\nhttp {", f"\nhttp {{ {folders}", 1),
            ("include /etc/nginx/modules-enabled/*.conf", f"load_module {stream_module}", 1),
            *((shipped, local, 1) for shipped, local in changes),
        ]:
            assert text.count(shipped) == count, shipped
            text = text.replace(shipped, local)
        folder = Path(self.enter_context(tempfile.TemporaryDirectory()))
        folder.chmod(0o755)  # The workers drop root.
        (folder / "nginx.conf").write_text(text)
        # It starts with the usual soft limit on open files.
        command = ["prlimit", "--nofile=1024:", nginx, "-p", str(folder), "-c", "nginx.conf", "-e", "stderr",
                   "-g", "daemon off; pid pid; user nobody nogroup;"]
        proxy = self.enter_context(running(command, tcp))
        return proxy, replace(proxy, port=http)
