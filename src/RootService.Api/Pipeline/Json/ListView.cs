using System.Collections;
using System.Runtime.CompilerServices;

namespace RootService.Api.Pipeline.Json;

/// <summary>A list that stands for another, whose items take this much memory each.</summary>
internal interface IListView
{
    int ItemBytes { get; }
}

internal static class ListView
{
    /// <summary>
    /// A list of a response, whose items are made as they are written. A copy would double the memory of a long answer.
    /// </summary>
    public static IReadOnlyList<T> View<TSource, T>(this IReadOnlyList<TSource> source, Func<TSource, T> show) =>
        new Mapped<TSource, T>(source, show);

    private sealed class Mapped<TSource, T>(IReadOnlyList<TSource> source, Func<TSource, T> show) : IReadOnlyList<T>, IListView
    {
        public int Count => source.Count;

        public int ItemBytes => Unsafe.SizeOf<TSource>();

        public T this[int index] => show(source[index]);

        public IEnumerator<T> GetEnumerator() => source.Select(show).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
