using RootService.Compare.Reporting;

namespace RootService.Compare.Sections;

/// <summary>A part of the comparison that can be run alone.</summary>
internal sealed record Section(string Name, string Summary, Action<Selection, Report> Run, bool InQuickRun = true);
