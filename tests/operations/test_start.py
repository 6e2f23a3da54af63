"""What the service prints when it starts, or cannot."""
import json
import os
import pty
import re
import select
import shutil
import socket
import subprocess
import tempfile
import unittest
from pathlib import Path

from load import SMALL
from service import LOOPBACK, RELEASE_BUILD, Server, free_port, refusal, service, wait_until


class Start(unittest.TestCase):
    def test_a_terminal_gets_sentences_and_first_the_address_of_swagger_ui(self) -> None:
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        self.addCleanup(os.close, terminal)
        shown = bytearray()

        def shows(text: bytes) -> bool:
            if select.select([screen], [], [], 0)[0]:
                shown.extend(os.read(screen, 1 << 16))
            return text in shown

        port = free_port()
        with subprocess.Popen([*RELEASE_BUILD, "--urls", f"http://{LOOPBACK}:{port}"], stdout=terminal) as process:
            try:
                wait_until(lambda: shows(b"API keys"), "the service to start")
                server = Server(port, process, Path(os.ttyname(terminal)))
                server.post(SMALL.body)
                server.get("/a%0Ab%1B%5B31m%C2%9B")
                wait_until(lambda: shows(b"not-found"), "the requests to be logged")
            finally:
                process.kill()

        text = shown.decode()
        self.assertRegex(text, rf"\A[^\n]*\d\d:\d\d:\d\d INF Swagger UI is at http://{re.escape(LOOPBACK)}:{port}/swagger\r\n")
        self.assertRegex(text, r" INF POST /v1/roots got 200 in [\d.]+ ms\r\n")
        self.assertIn(r" INF GET /a\u000ab\u001b[31m\u009b got 404", text)
        self.assertNotIn("{", text)

    def test_redirected_output_is_json(self) -> None:
        with service() as server:
            wait_until(lambda: "API keys" in server.log.read_text(), "the log")
            lines = [json.loads(line) for line in server.log.read_text().splitlines()]
        self.assertIn(f"http://{LOOPBACK}:{server.port}/swagger", [line.get("Address") for line in lines])


class Mistakes(unittest.TestCase):
    """Each gets one line that names the setting. SettingsTests has the many that need no real process."""

    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def test_on_the_command_line(self) -> None:
        taken = f"http://{LOOPBACK}:{self.enterContext(socket.create_server((LOOPBACK, 0))).getsockname()[1]}"
        (self.folder / "empty.pfx").touch()
        secure = f"--Kestrel:Endpoints:Main:Url=https://{LOOPBACK}:0"
        for arguments, expected in [
            (["--help"], "--help has no value"),
            (["--Limits:MaxDegree=0", "--Limts:MaxNesting=9"], "Limts:MaxNesting, on the command line.* Limits:MaxDegree is 0"),
            (["--Monitoring:OpenMetricsPort=1"], "Monitoring:OpenMetricsPort is none of the ports"),
            ([f"--urls={taken}"], f"urls={taken}: .*address already in use"),
            (["--urls=http://localhost:0"], "urls=http://localhost:0: Dynamic port"),
            ([f"--urls=http://unix:{self.folder}/missing/socket"], "urls=http://unix:"),
            (["--Kestrel:Endpoints:Main:Protocols=Http1"], "Kestrel:Endpoints:Main:Protocols: .*Url"),
            ([secure, f"--Kestrel:Certificates:Default:Path={self.folder}/missing.pfx"], "Default:Path: .*missing.pfx"),
            ([secure, f"--Kestrel:Certificates:Default:Path={self.folder}/empty.pfx"], "Certificates:Default:Path"),
            (["--Serilog:Using:0=Serilog.Sinks.Missing"], "section Serilog: .*Serilog.Sinks.Missing"),
            (["--Serilog:WriteTo:0=Consol"], "section Serilog: .*Consol"),
            (["--Serilog:WriteTo:0=File"], "section Serilog: .*File"),
            (["--Serilog:WriteTo:0:Name=Console", "--Serilog:WriteTo:0:Args:them=x"], "WriteTo:0:Args:them is no setting"),
            (["--Serilog:WriteTo:0:Name=Console", "--Serilog:WriteTo:0:Args:restrictedToMinimumLevel=loud"], "Serilog: .*loud"),
            (["--Serilog:MinimumLevel:ControlledBy=$missing"], "section Serilog: .*missing"),
        ]:
            with self.subTest(arguments):
                self.assertRegex(refusal(*arguments), expected)

    def test_in_the_environment(self) -> None:
        line = refusal(environment={"ApiKey": "sesame", "Capacity__LongSolves": "0", "ASPNETCORE_HTTP_PORTS": "http",
                                    "ASPNETCORE_CONTENTROOT": str(self.folder), "ASPNETCORE_APPLICATIONNAME": "Zeros",
                                    "MONITORING_PORT": f"tcp://{LOOPBACK}:80", "MONITORING": "on"})
        self.assertRegex(line, "variable ApiKey is no setting")
        self.assertRegex(line, "Capacity:LongSolves is 0")
        self.assertRegex(line, "HTTP_PORTS is http")
        self.assertRegex(line, "CONTENTROOT is /")
        self.assertRegex(line, "APPLICATIONNAME is Zeros")
        self.assertNotRegex(line, "sesame|MONITORING")

    def test_in_a_file(self) -> None:
        program = Path(RELEASE_BUILD[-1])
        shutil.copytree(program.parent, self.folder, dirs_exist_ok=True)
        command = ["dotnet", str(self.folder / program.name)]
        file = self.folder / "appsettings.Production.json"
        for text, expected in [
            ('{"Limit": {"MaxDegree": 64}}', "Limit:MaxDegree, in appsettings.Production.json, is no setting"),
            ('{"Limits": {"MaxDegree": null}}', "Limits:MaxDegree is empty"),
            ('{"Limits": {"MaxDegree": 64}', "appsettings.Production.json.*LineNumber: 0"),
            ('{"ApiKeys": "a", "ApiKeys": "b"}', "appsettings.Production.json.*duplicate key 'ApiKeys'"),
        ]:
            with self.subTest(text):
                file.write_text(text)
                self.assertRegex(refusal(command=command), expected)

        log = self.folder / "roots.log"
        file.write_text(json.dumps({"$schema": "appsettings", "Limits": {}, "ApiKeys": [], "Monitoring": {"AddressFile": None},
                                    "Serilog": {"WriteTo": [{"Name": "File", "Args": {"path": str(log)}}]}}))
        with service(command, MONITORING="on", LIMITS="none"):
            wait_until(lambda: "API keys" in log.read_text(), "the file's own log")
