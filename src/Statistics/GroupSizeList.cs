using System.Collections.ObjectModel;
using System.Globalization;

namespace Sequential.Statistics;

/// <summary>A private copy of the group sizes that compares by value, so that designs do.</summary>
internal sealed class GroupSizeList(IReadOnlyList<double> sizes) : ReadOnlyCollection<double>(sizes.ToArray())
{
    public override bool Equals(object? obj) => obj is GroupSizeList other && this.SequenceEqual(other);

    public override int GetHashCode() => this.Aggregate(0, HashCode.Combine);

    public override string ToString() => $"[{string.Join(", ", this.Select(s => s.ToString(CultureInfo.InvariantCulture)))}]";
}
