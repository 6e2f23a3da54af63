using System.Runtime.CompilerServices;
using RootService.Domain.Geometry;
using RootService.Domain.Numerics;

namespace RootService.Domain.Curves.Spans;

/// <summary>
/// A function φ along a <see cref="BezierSpan"/>. With q = 2d, its value is within 32(q + 1)·ε·M plus u of itself, its slope
/// within 32β·M, and |φ″| ≤ 32q³·M (docs/internals/proofs-curves.md).
/// </summary>
internal interface ISpanFunction
{
    /// <summary>M.</summary>
    double Size { get; }

    (double Value, double Slope) At(in Jet jet);
}

/// <summary>A zero of a function along a span, with the curve's point at the exact zero.</summary>
/// <param name="Near">A parameter of the span, from 0 to 1.</param>
/// <param name="Step">The zero is within u of Near + Step.</param>
/// <param name="Radius">The zero is at most this far from Near.</param>
/// <param name="UniqueWithin">The span has no other zero this near to Near.</param>
/// <param name="Point">The curve's point.</param>
internal readonly record struct PolishedZero(double Near, double Step, double Radius, double UniqueWithin, PointBall Point)
{
    private const int MostSteps = 3;

    /// <summary>Takes Newton's steps from a good guess until one is proven. False if none is.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static bool TryFind<TFunction>(BezierSpan span, in TFunction function, double guess, out PolishedZero zero)
        where TFunction : struct, ISpanFunction
    {
        zero = default;
        var proof = new Proof<TFunction>(span, in function, ref zero);
        if (guess is >= 0 and <= 1)
            Newton.Solve(ref proof, guess, 0.0, 1.0, tolerance: 0, MostSteps);
        return proof.Holds;
    }

    /// <summary>Accepts the first place whose step is proven to end at a zero.</summary>
    private ref struct Proof<TFunction> : INewtonEquation<double>
        where TFunction : struct, ISpanFunction
    {
        private readonly BezierSpan span;
        private readonly ref readonly TFunction function;
        private readonly ref PolishedZero zero;

        public Proof(BezierSpan span, in TFunction function, ref PolishedZero zero)
        {
            this.span = span;
            this.function = ref function;
            this.zero = ref zero;
        }

        public bool Holds { get; private set; }

        [MethodImpl(MethodImplOptions.NoInlining)]
        public double StepFrom(double x)
        {
            // E0, E1 and K of the proof. The floor covers underflow.
            double size = 32 * (function.Size + 1e-200), rate = 2 * span.Degree;
            double valueError = size * (rate + 1) * span.JetError, slopeError = size * span.RoughJetError;
            double secondBound = size * rate * rate * rate;

            Jet jet = span.JetAt(x);
            (double value, double slope) = function.At(in jet);
            double inverse = 1 / slope, step = -value * inverse, flatness = Math.Abs(inverse);
            double radius = 2 * (Math.Abs(step) + (valueError * flatness));
            double slack = (slopeError + (secondBound * radius)) * flatness;
            double error = 2 * ((valueError * flatness) + (Math.Abs(step) * (slack + (4 * ErrorFree.Unit))));
            if (!(slack < 0.25 && radius < x && radius < 1 - x && span.TryPoint(in jet, step, error, out PointBall point)))
                return step;
            zero = new PolishedZero(x, step, radius, Math.Abs(slope) / (2 * secondBound), point);
            Holds = true;
            return 0;
        }
    }
}
