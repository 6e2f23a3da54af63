"""Packs the library and the tool, installs both outside the checkout, and runs the example in each one's readme."""
import re
import tempfile
import unittest
import zipfile
from pathlib import Path

from service import run, service

PROJECT = """<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType><TargetFramework>net11.0</TargetFramework><ImplicitUsings>enable</ImplicitUsings>
  </PropertyGroup>
  <ItemGroup><PackageReference Include="RootService.Domain" Version="*" /></ItemGroup>
</Project>"""


class Packages(unittest.TestCase):
    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        # Only the fresh package can be found: no other feed, and no cache that may hold an older build of this version.
        (self.folder / "nuget.config").write_text(
            '<configuration><packageSources><clear /><add key="local" value="feed" /></packageSources></configuration>')
        self.environment = {"NUGET_PACKAGES": str(self.folder / "cache")}

    def pack(self, project: str) -> str:
        """Returns the package's readme."""
        run("dotnet", "pack", project, "--output", self.folder / "feed")
        with zipfile.ZipFile(next(self.folder.glob("feed/*.nupkg"))) as package:
            manifest = next(name for name in package.namelist() if name.endswith(".nuspec"))
            self.assertIn(b"<readme>README.md</readme>", package.read(manifest))
            return package.read("README.md").decode()

    def test_the_library(self) -> None:
        program, output = re.findall(r"```\w+\n(.*?)```", self.pack("src/RootService.Domain"), re.DOTALL)
        (self.folder / "User.csproj").write_text(PROJECT)
        (self.folder / "Program.cs").write_text(program)
        printed = run("dotnet", "run", folder=self.folder, environment=self.environment)
        self.assertEqual(output, printed)
        self.assertTrue(list(self.folder.glob("cache/rootservice.domain/*/lib/*/RootService.Domain.xml")), "no XML docs")

    def test_the_tool(self) -> None:
        [(route, body)] = re.findall(r"curl localhost:8080(\S+) -d '(.*)'", self.pack("src/RootService.Api"))
        run("dotnet", "tool", "install", "RootService", "--tool-path", "tools", folder=self.folder, environment=self.environment)
        (self.folder / "appsettings.json").write_text("another program's file, which the tool must leave alone")
        with service([str(self.folder / "tools/rootservice")], self.folder) as server:
            [root] = server.post(body.encode(), route).json()["roots"]
            self.assertEqual((0.3, 2), (round(root["x"], 12), root["multiplicity"]))
            self.assertEqual(200, server.get("/swagger/index.html").status)
