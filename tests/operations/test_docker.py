"""Replays the Dockerfile without an engine: each stage is a folder, and this machine's .NET stands in for the base images."""
import json
import os
import shutil
import socket
import subprocess
import tempfile
import unittest
from dataclasses import dataclass, field
from pathlib import Path

from load import SMALL
from service import LOOPBACK, REPOSITORY, free_port, run, running, wait_until


@dataclass
class Stage:
    root: Path
    folder: Path
    environment: dict[str, str] = field(default_factory=dict)
    user: int = 0
    entrypoint: list[str] = field(default_factory=list)
    healthcheck: list[str] = field(default_factory=list)


def copy(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    if source.is_dir():
        shutil.copytree(source, target, dirs_exist_ok=True)
    else:
        shutil.copy(source, target)


def lay_out_context(context: Path) -> None:
    """Follows .dockerignore, which leaves out everything, lets some paths in, and then leaves out folders by name."""
    everything, *rules = (REPOSITORY / ".dockerignore").read_text().split()
    assert everything == "*"
    for rule in rules:
        if rule.startswith("!"):
            copy(REPOSITORY / rule[1:], context / rule[1:])
        else:
            for folder in list(context.glob(rule)):
                shutil.rmtree(folder)


def build(scratch: Path) -> Stage:
    context = scratch / "context"
    lay_out_context(context)
    lines = (REPOSITORY / "Dockerfile").read_text().replace("\\\n", " ").splitlines()
    for instruction, rest in (line.split(maxsplit=1) for line in lines if line and not line.startswith("#")):
        match [instruction, *rest.split()]:
            case ["FROM", _, *alias]:
                root = scratch / (alias[-1] if alias else "final")
                stage = Stage(root, root)
            case ["WORKDIR", path]:
                stage.folder = stage.root / path.lstrip("/")
                stage.folder.mkdir(parents=True)
            case ["COPY", *sources, target]:
                origin = scratch / sources.pop(0).removeprefix("--from=") if sources[0].startswith("--from=") else context
                for source in (origin / name.lstrip("/") for name in sources):
                    copy(source, stage.folder / target / ("" if source.is_dir() else source.name))
            case ["RUN", *_]:
                run("sh", "-c", rest, folder=stage.folder, environment=stage.environment)
            case ["ENV", *pairs]:
                stage.environment.update(pair.partition("=")[::2] for pair in pairs)
            case ["USER", number]:
                stage.user = int(number)
            case ["ENTRYPOINT", *_]:
                stage.entrypoint = json.loads(rest)
            case ["HEALTHCHECK", *_]:
                stage.healthcheck = json.loads(rest.partition(" CMD ")[2])
            case ["EXPOSE", port]:
                assert port == stage.environment["ASPNETCORE_HTTP_PORTS"]
            case _:
                raise NotImplementedError(f"no replay for: {instruction} {rest}")
    return stage


class Docker(unittest.TestCase):
    image: Stage

    @classmethod
    def setUpClass(cls) -> None:
        scratch = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        scratch.chmod(0o755)
        cls.image = build(scratch)

    def start_and_check(self, port: int, arguments: list[str], named_ports: str, address_file: str) -> None:
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        folder.chmod(0o777)
        self.assertIn("Monitoring__AddressFile", self.image.environment)
        environment = {**self.image.environment, "ASPNETCORE_HTTP_PORTS": named_ports, "Shutdown__DrainSeconds": "0",
                       "Monitoring__AddressFile": str(folder / address_file)}
        user = self.image.user if os.geteuid() == 0 else None

        def health() -> int:
            return subprocess.run(self.image.healthcheck, env={**os.environ, **environment}, capture_output=True).returncode

        with running([*self.image.entrypoint, *arguments], port, environment, self.image.folder, user) as server:
            self.assertEqual("right", SMALL.outcome(server.post(SMALL.body)))
            self.assertEqual(200, server.get("/swagger/index.html").status)
            self.assertEqual(200, server.get("/manual/docs/reference/api.md").status)
            wait_until(lambda: health() == 0, "the health check to pass", seconds=10)
        self.assertEqual(1, health())

    def test_it_does_not_run_as_root(self) -> None:
        self.assertNotEqual(0, self.image.user)

    def test_the_health_check_follows_the_ports_in_the_environment(self) -> None:
        for address_file in "address", "missing/address":
            with self.subTest(address_file):
                port = free_port()
                self.start_and_check(port, [], f"{port};{free_port()}", address_file)

    def test_the_health_check_follows_an_address_on_the_command_line(self) -> None:
        with socket.socket() as silent:
            silent.bind((LOOPBACK, 0))
            port = free_port()
            self.start_and_check(port, ["--urls", f"http://{LOOPBACK}:{port}"], str(silent.getsockname()[1]), "address")
