using System.Runtime.InteropServices;
using RootService.Workloads;

namespace RootService.Compare.Timing;

/// <summary>
/// The file from which every solver reads its problems. A problem is six arrays, each a 32-bit count and then that many
/// doubles: knots, coefficients, and for a curve its points, its weights, the plane's point and the plane's normal.
/// </summary>
internal static class ProblemFile
{
    public static void Write(string path, Problem[] problems)
    {
        using var file = new BinaryWriter(File.Create(path));
        foreach (Problem problem in problems)
        {
            PlaneCut cut = problem.Cut ?? new([], [], [], []);
            double[][] arrays = [problem.Knots, problem.Coefficients, cut.Points, cut.Weights, cut.PlanePoint, cut.PlaneNormal];
            foreach (double[] array in arrays)
            {
                file.Write(array.Length);
                file.Write(MemoryMarshal.AsBytes(array.AsSpan()));
            }
        }
    }

    public static Problem[] Read(string path)
    {
        using var file = new BinaryReader(new MemoryStream(File.ReadAllBytes(path)));
        double[] Next() => MemoryMarshal.Cast<byte, double>(file.ReadBytes(sizeof(double) * file.ReadInt32())).ToArray();
        List<Problem> problems = [];
        while (file.BaseStream.Position < file.BaseStream.Length)
        {
            double[] knots = Next(), coefficients = Next();
            var cut = new PlaneCut(Next(), Next(), Next(), Next());
            int degree = knots.Length - coefficients.Length - 1;
            problems.Add(new(degree, knots, coefficients) { Cut = cut.Points.Length > 0 ? cut : null });
        }
        return [.. problems];
    }
}
