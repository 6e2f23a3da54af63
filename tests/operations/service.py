"""Starts real processes on free loopback ports, and talks to them."""
import http.client
import json
import os
import re
import socket
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

REPOSITORY = Path(__file__).resolve().parents[2]
RELEASE_BUILD = ["dotnet", str(REPOSITORY / "src/RootService.Api/bin/Release/net11.0/RootService.Api.dll")]
LOOPBACK = "127.0.0.1"


@dataclass(frozen=True)
class Reply:
    status: int
    headers: http.client.HTTPMessage
    body: bytes
    seconds: float

    def json(self) -> Any:
        return json.loads(self.body)


@dataclass(frozen=True)
class Server:
    port: int
    process: subprocess.Popen[bytes]
    log: Path
    host: str = LOOPBACK

    def connect(self) -> http.client.HTTPConnection:
        return http.client.HTTPConnection(self.host, self.port, timeout=60)

    def get(self, path: str) -> Reply:
        with closing(self.connect()) as connection:
            return exchange(connection, "GET", path)

    def post(self, body: bytes | Iterable[bytes], path: str = "/v1/roots", headers: Mapping[str, str] = {}) -> Reply:
        with closing(self.connect()) as connection:
            return exchange(connection, "POST", path, body, headers)

    def is_ready(self) -> bool:
        if self.process.poll() is not None:
            raise RuntimeError(f"{self.process.args!r} exited:\n{self.log.read_text()}")
        try:
            return self.get("/health/ready").status == 200
        except ConnectionError:
            return False

    def megabytes(self, field: str) -> float:
        """Resident memory: VmRSS is the present figure, and VmHWM the peak."""
        found = re.search(rf"{field}:\s+(\d+) kB", Path(f"/proc/{self.process.pid}/status").read_text())
        assert found
        return int(found[1]) / 1024

    def metric(self, series: str) -> float:
        found = re.search(rf"^{re.escape(series)} (\S+)$", self.get("/metrics").body.decode(), re.MULTILINE)
        return float(found[1]) if found else 0


def exchange(connection: http.client.HTTPConnection, method: str, path: str,
             body: bytes | Iterable[bytes] | None = None, headers: Mapping[str, str] = {}) -> Reply:
    started = time.monotonic()
    try:
        connection.request(method, path, body, {"Content-Type": "application/json", **headers})
    except (BrokenPipeError, ConnectionResetError):
        pass  # A server may refuse and hang up before the body is sent; its reply is still there to read.
    response = connection.getresponse()
    return Reply(response.status, response.headers, response.read(), time.monotonic() - started)


def free_port() -> int:
    with socket.create_server((LOOPBACK, 0)) as listener:
        return int(listener.getsockname()[1])


def wait_until(condition: Callable[[], object], what: str, seconds: float = 30) -> None:
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(f"waited {seconds} s for {what}")
        time.sleep(0.02)


@contextmanager
def running(command: Sequence[str], port: int, environment: Mapping[str, str] = {},
            folder: Path | None = None, user: int | None = None, host: str = LOOPBACK) -> Iterator[Server]:
    """Runs a command until the block ends. The block starts once the port says that it is ready."""
    with tempfile.NamedTemporaryFile() as log, subprocess.Popen(
            command, stdout=log, stderr=log, env={**os.environ, **environment}, cwd=folder, user=user) as process:
        try:
            server = Server(port, process, Path(log.name), host)
            wait_until(server.is_ready, f"{command[0]} to be ready")
            yield server
        finally:
            process.terminate()
            try:
                process.wait(10)
            except subprocess.TimeoutExpired:
                process.kill()


@contextmanager
def service(command: Sequence[str] = RELEASE_BUILD, folder: Path | None = None, address: tuple[str, int] | None = None, /,
            **environment: str) -> Iterator[Server]:
    host, port = address or (LOOPBACK, free_port())
    settings = {"Shutdown__DrainSeconds": "0", **environment}
    with running([*command, "--urls", f"http://{host}:{port}"], port, settings, folder, host=host) as server:
        yield server


def refusal(*arguments: str, command: Sequence[str] = RELEASE_BUILD, environment: Mapping[str, str] = {}) -> str:
    """The one line with which the service declines to start, without its opening words."""
    done = subprocess.run([*command, "--urls", f"http://{LOOPBACK}:0", *arguments], env={**os.environ, **environment},
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, timeout=30)
    line = re.fullmatch(r"RootService cannot start\. (.*)\n", done.stdout)
    assert line and done.returncode == 1, f"exit code {done.returncode}:\n{done.stdout}"
    return line[1]


def run(*command: str | Path, folder: Path = REPOSITORY, environment: Mapping[str, str] = {}) -> str:
    """Runs a command to its end and returns what it printed, which is shown if it fails."""
    done = subprocess.run(command, cwd=folder, env={**os.environ, **environment}, timeout=300,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    assert done.returncode == 0, f"{command} failed:\n{done.stdout}"
    return done.stdout
