using System.Text;
using System.Text.Json;
using Apache.Arrow;
using Apache.Arrow.Types;
using RootService.Api.Pipeline.Metrics;
using RootService.Api.Pipeline.Operations;
using RootService.Api.Pipeline.Tables;
using RootService.Domain;

namespace RootService.Api.Features.Roots;

/// <summary>The answers to roots requests as Arrow columns. A refused row's lists are null, which is not "no roots".</summary>
internal sealed class RootsTable : AnswerTable<RootsRequest, RootsResponse>
{
    private static readonly DictionaryType KindType = new(Int8Type.Default, StringType.Default, ordered: false);

    private static readonly StructType RootType = new(
    [
        new("x", DoubleType.Default, nullable: false),
        new("multiplicity", Int32Type.Default, nullable: false),
        new("kind", KindType, nullable: false),
        new("lower", DoubleType.Default, nullable: true),
        new("upper", DoubleType.Default, nullable: true),
    ]);

    private static readonly FixedSizeListType IntervalType = new(DoubleType.Default, 2);

    private static readonly Schema Columns = new(
        [
            new("roots", new ListType(RootType), nullable: true),
            new("zeroIntervals", new ListType(IntervalType), nullable: true),
            new("jumps", new ListType(DoubleType.Default), nullable: true),
            new("certified", BooleanType.Default, nullable: false),
            new("warnings", new ListType(StringType.Default), nullable: true),
            new("error", StringType.Default, nullable: true),
        ],
        metadata: null);

    private static readonly StringArray KindNames = new StringArray.Builder()
        .AppendRange(Enum.GetNames<RootKind>().Select(JsonNamingPolicy.KebabCaseLower.ConvertName))
        .Build();

    private readonly Offsets rootLists, zeroLists, jumpLists, warningLists;
    private readonly Values<double> xs, lowers, uppers, zeroEnds, jumps;
    private readonly Values<int> multiplicities;
    private readonly Values<sbyte> kinds;
    private readonly Texts warnings, errors;
    private readonly RowSet refused = new(), uncertified = new(), withoutInterval = new();
    private BernsteinRuns? runs;
    private int warningCount;

    public RootsTable()
    {
        rootLists = Buffers.NewOffsets();
        xs = Buffers.NewValues<double>();
        multiplicities = Buffers.NewValues<int>();
        kinds = Buffers.NewValues<sbyte>();
        lowers = Buffers.NewValues<double>();
        uppers = Buffers.NewValues<double>();
        zeroLists = Buffers.NewOffsets();
        zeroEnds = Buffers.NewValues<double>();
        jumpLists = Buffers.NewOffsets();
        jumps = Buffers.NewValues<double>();
        warningLists = Buffers.NewOffsets();
        warnings = Buffers.NewTexts();
        errors = Buffers.NewTexts();
    }

    public override void Add(RootsResponse answer)
    {
        Root[] roots = answer.Source as Root[] ?? [.. answer.Source];
        rootLists.Add(Count, roots.Length);
        AddRoots(roots);
        AddZeroIntervals(Count, [.. answer.ZeroIntervals]);
        jumpLists.Add(Count, answer.Jumps.Count);
        answer.Jumps.ToArray().CopyTo(jumps.Append(answer.Jumps.Count));
        AddWarnings(Count, answer.Diagnostics.Warnings);
        if (!answer.Diagnostics.Certified)
            uncertified.Add(Count);
        Count++;
    }

    public override void AddRefusal(ReadOnlySpan<byte> json)
    {
        errors.Add(Count, json);
        refused.Add(Count);
        uncertified.Add(Count++);
    }

    public override void AddMany(
        RequestRows<RootsRequest> rows, int start, int end, OperationContext context, ServiceMetrics metrics)
    {
        RootBatchView solved = (runs ??= new BernsteinRuns(rows)).Solve(start, end, context);
        Span<int> counts = stackalloc int[solved.Count];
        List<(int Index, IReadOnlyList<string> Warnings)> unusual = [];
        for (int i = 0; i < counts.Length; i++)
        {
            RootsView row = solved[i];
            counts[i] = row.Roots.Length;

            // Only the full answer has the words of a warning. Asking may be cancelled, so no row is added before.
            if (!row.Unresolved.IsEmpty)
                unusual.Add((i, rows.Read(start + i, context).Solve(context).Result.Diagnostics.Warnings));
            else if (row.Tiers.Doubles == 0 || !row.ZeroIntervals.IsEmpty)
                unusual.Add((i, []));
        }

        rootLists.Add(Count, counts);
        AddRoots(solved.AllRoots);
        foreach ((int index, IReadOnlyList<string> texts) in unusual)
        {
            AddZeroIntervals(Count + index, solved[index].ZeroIntervals);
            AddWarnings(Count + index, texts);
            metrics.Solved(Solver.Auto, solved[index].Tiers);
        }

        metrics.Solved(Solver.Auto, new TierCounts { Doubles = 1 }, solved.Count - unusual.Count);
        Count += solved.Count;
    }

    public override RecordBatch ToBatch()
    {
        ArrowBuffer answered = refused.ToBits(Count, member: false);
        ListArray Lists(string name, Offsets offsets, IArrowArray items) =>
            new(Columns[name].DataType, Count, offsets.ToBuffer(Count), items, answered, refused.Count);
        var intervals = new FixedSizeListArray(IntervalType, zeroEnds.Count / 2, Doubles(zeroEnds), default);
        IArrowArray[] columns =
        [
            Lists("roots", rootLists, ToRoots()),
            Lists("zeroIntervals", zeroLists, intervals),
            Lists("jumps", jumpLists, Doubles(jumps)),
            new BooleanArray(uncertified.ToBits(Count, member: false), default, Count, nullCount: 0, offset: 0),
            Lists("warnings", warningLists, warnings.ToArray(warningCount)),
            errors.ToArray(Count, refused.ToBits(Count, member: true), Count - refused.Count),
        ];
        return new RecordBatch(Columns, columns, Count);
    }

    private static DoubleArray Doubles(Values<double> values, ArrowBuffer validity = default, int nulls = 0) =>
        new(values.Buffer, validity, values.Count, nulls, offset: 0);

    private StructArray ToRoots()
    {
        ArrowBuffer bounded = withoutInterval.Count == 0 ? default : withoutInterval.ToBits(xs.Count, member: false);
        IArrowArray[] fields =
        [
            Doubles(xs),
            new Int32Array(multiplicities.Buffer, default, xs.Count, nullCount: 0, offset: 0),
            new DictionaryArray(KindType, new Int8Array(kinds.Buffer, default, xs.Count, nullCount: 0, offset: 0), KindNames),
            Doubles(lowers, bounded, withoutInterval.Count),
            Doubles(uppers, bounded, withoutInterval.Count),
        ];
        return new StructArray(RootType, xs.Count, fields, default);
    }

    private void AddRoots(ReadOnlySpan<Root> roots)
    {
        int first = xs.Count;
        Span<double> x = xs.Append(roots.Length), lower = lowers.Append(roots.Length), upper = uppers.Append(roots.Length);
        Span<int> multiplicity = multiplicities.Append(roots.Length);
        Span<sbyte> kind = kinds.Append(roots.Length);
        for (int i = 0; i < roots.Length; i++)
        {
            ref readonly Root root = ref roots[i];
            x[i] = root.X;
            multiplicity[i] = root.Multiplicity;
            (lower[i], upper[i]) = root.Interval.GetValueOrDefault();
            kind[i] = (sbyte)root.Kind;
            if (root.Interval is null)
                withoutInterval.Add(first + i);
        }
    }

    private void AddZeroIntervals(int row, ReadOnlySpan<Interval> intervals)
    {
        zeroLists.Add(row, intervals.Length);
        foreach (Interval interval in intervals)
        {
            Span<double> ends = zeroEnds.Append(2);
            (ends[0], ends[1]) = interval;
        }
    }

    private void AddWarnings(int row, IReadOnlyList<string> texts)
    {
        warningLists.Add(row, texts.Count);
        foreach (string text in texts)
            warnings.Add(warningCount++, Encoding.UTF8.GetBytes(text));
    }
}
