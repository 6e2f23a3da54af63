"""A package with an advisory, from a mock feed on loopback, in a project that has this repository's build settings."""
import functools
import json
import shutil
import tempfile
import threading
import unittest
import zipfile
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from service import LOOPBACK, REPOSITORY, run

PROJECT = """<Project Sdk="Microsoft.NET.Sdk">
  <ItemGroup><PackageReference Include="Flawed" Version="1.0.0" /></ItemGroup>
</Project>"""
MANIFEST = ("<package><metadata><id>Flawed</id><version>1.0.0</version><authors>Nobody</authors>"
            "<description>Empty.</description></metadata></package>")
SOURCES = """<configuration>
  <packageSources><clear /><add key="local" value="feed" /></packageSources>
  <auditSources><clear /><add key="mock" value="{}/index.json" allowInsecureConnections="true" /></auditSources>
</configuration>"""


class Audit(unittest.TestCase):
    def test_an_advisory_of_any_severity_is_reported_and_breaks_no_build(self) -> None:
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        feed = folder / "feed"
        feed.mkdir()
        with zipfile.ZipFile(feed / "Flawed.1.0.0.nupkg", "w") as package:
            package.writestr("Flawed.nuspec", MANIFEST)
        handler = functools.partial(SimpleHTTPRequestHandler, directory=feed)
        server = self.enterContext(ThreadingHTTPServer((LOOPBACK, 0), handler))
        threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        self.addCleanup(server.shutdown)
        address = f"http://{LOOPBACK}:{server.server_port}"
        for name, content in {
            "index": {"version": "3.0.0", "resources": [{"@id": f"{address}/pages.json", "@type": "VulnerabilityInfo/6.7.0"}]},
            "pages": [{"@name": "base", "@id": f"{address}/advisories.json", "@updated": "2027-01-01T00:00:00Z"}],
            "advisories": {"flawed": [{"url": f"{address}/{n}", "severity": n, "versions": "[1.0.0]"} for n in range(4)]},
        }.items():
            (feed / f"{name}.json").write_text(json.dumps(content))
        shutil.copy(REPOSITORY / "Directory.Build.props", folder)
        (folder / "User.csproj").write_text(PROJECT)
        (folder / "nuget.config").write_text(SOURCES.format(address))
        caches = {"NUGET_PACKAGES": str(folder / "cache"), "NUGET_HTTP_CACHE_PATH": str(folder / "http")}

        run("dotnet", "build", "--disable-build-servers", folder=folder, environment=caches)
        report = run(REPOSITORY / ".ci/steps/audit", folder=folder, environment=caches)

        for expected in "NU1901", "NU1902", "NU1903", "NU1904", "WARNING":
            self.assertIn(expected, report)
