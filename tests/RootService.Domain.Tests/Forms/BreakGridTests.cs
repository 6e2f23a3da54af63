using RootService.Domain.Forms.Breaks;
using RootService.Domain.Forms.Pieces;
using RootService.Domain.Numerics;

namespace RootService.Domain.Tests.Forms;

/// <summary>The sweeps in lanes over long grids, against the rules applied to every pair of a piece and a break.</summary>
public class BreakGridTests
{
    [Fact]
    public void Sizes_and_widths_are_those_of_all_pieces_that_reach_a_break()
    {
        var random = new Random(5);
        for (int round = 0; round < 300; round++)
        {
            double at = 0, unit = round % 2 == 0 ? 1 : 0.1, scale = round % 7 == 0 ? 1e-300 : 1;
            int count = random.Next(1, 40);
            double Width() => round % 3 == 0 ? random.Next(1, 5) : Math.Pow(round % 3 == 1 ? 3 : 300, random.NextDouble());
            double[] breaks = [0, .. Enumerable.Range(0, count).Select(_ => at += unit * Width())];
            double[] sizes = [.. Enumerable.Range(0, count).Select(_ => random.Next(9) * Math.Pow(10, random.Next(9)) * scale)];
            Rational[] x = Array.ConvertAll(breaks, Rational.From);
            Rational WidthOf(int piece) => x[piece + 1] - x[piece];
            IEnumerable<int> Reaching(int index) => Enumerable.Range(0, count).Where(piece =>
                Rational.Scale(Rational.Max(x[piece] - x[index], x[index] - x[piece + 1]), 1).CompareTo(WidthOf(piece)) <= 0);
            double Expected(int index) =>
                Reaching(index).GroupBy(piece => piece < index, (_, side) => side.Max(piece => sizes[piece])).ToArray() switch
                {
                    [var left, var right] => Math.Min(Math.Max(left, right), Math.Min(left, right) * (1 << 20)),
                    var only => count == 1 ? only[0] : Math.Min(only[0], Expected(index == 0 ? 1 : count - 1)),
                };

            var pieces = PowerPieces.Of(breaks, [sizes], order: 1, byColumns: true);
            BreakSizes measured = BreakSizes.TryMeasure(pieces, default) ?? BreakSizes.Measure(pieces, default);
            for (int index = 0; index <= count; index++)
            {
                Assert.Equal(Expected(index), measured.At<Rational>(index).ToDouble(), 1e-9 * Expected(index));
                Assert.Equal(Reaching(index).Max(piece => WidthOf(piece).ToDouble()), pieces.Grid.WidestWidths[index]);
            }
        }
    }
}
