"""Packs the library and the tool, installs both outside the checkout, and solves a spline with each."""
import tempfile
import unittest
from pathlib import Path

from load import SMALL
from service import run, service

PROJECT = """<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup><OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework></PropertyGroup>
  <ItemGroup><PackageReference Include="RootService.Domain" Version="*" /></ItemGroup>
</Project>"""

PROGRAM = """using RootService.Domain;
var spline = new BSpline(degree: 1, knots: [0, 0, 2, 6, 6], coefficients: [1, -1, 3]);
foreach (var root in spline.FindRoots().Roots)
    System.Console.WriteLine($"{root.X} {root.Kind}");"""


class Packages(unittest.TestCase):
    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        # Only the fresh package can be found: no other feed, and no cache that may hold an older build of this version.
        (self.folder / "nuget.config").write_text(
            '<configuration><packageSources><clear /><add key="local" value="feed" /></packageSources></configuration>')
        self.environment = {"NUGET_PACKAGES": str(self.folder / "cache")}

    def pack(self, project: str) -> None:
        run("dotnet", "pack", project, "--output", self.folder / "feed")

    def test_the_library(self) -> None:
        self.pack("src/RootService.Domain")
        (self.folder / "User.csproj").write_text(PROJECT)
        (self.folder / "Program.cs").write_text(PROGRAM)
        printed = run("dotnet", "run", folder=self.folder, environment=self.environment)
        self.assertEqual(["1 Falling", "3 Rising"], printed.splitlines())
        self.assertTrue(list(self.folder.glob("cache/rootservice.domain/*/lib/*/RootService.Domain.xml")), "no XML docs")

    def test_the_tool(self) -> None:
        self.pack("src/RootService.Api")
        run("dotnet", "tool", "install", "RootService", "--tool-path", "tools", folder=self.folder, environment=self.environment)
        (self.folder / "appsettings.json").write_text("another program's file, which the tool must leave alone")
        with service([str(self.folder / "tools/rootservice")], self.folder) as server:
            self.assertEqual("right", SMALL.outcome(server.post(SMALL.body)))
            self.assertEqual(200, server.get("/swagger/index.html").status)
