using System.Collections.ObjectModel;
using System.Globalization;

namespace Sequential.Statistics;

/// <summary>A private copy of a list that compares by value, so that designs do.</summary>
internal sealed class ValueList<T>(IEnumerable<T> items) : ReadOnlyCollection<T>(items.ToArray())
{
    public static ValueList<T>? Of(IEnumerable<T>? items) => items is null ? null : items as ValueList<T> ?? new(items);

    public override bool Equals(object? obj) => obj is ValueList<T> other && this.SequenceEqual(other);

    public override int GetHashCode() => this.Aggregate(0, HashCode.Combine);

    public override string ToString() =>
        $"[{string.Join(", ", this.Select(item => Convert.ToString(item, CultureInfo.InvariantCulture)))}]";
}
