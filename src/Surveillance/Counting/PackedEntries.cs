using Sequential.Contracts;
using Sequential.Statistics.Monitoring;

namespace Sequential.Surveillance;

/// <summary>A series' entries as a checkpoint holds them, and at most one that came since.</summary>
/// <remarks>A study is mostly loaded for one new period, which needs none of the others. Unpacked, they are half of it.</remarks>
internal sealed class PackedEntries
{
    private readonly byte[] _bytes;
    private readonly Entry? _added;

    private PackedEntries(byte[] bytes, Entry? added, Period last) => (_bytes, _added, Last) = (bytes, added, last);

    public Period Last { get; }

    public Series Unpacked => field ??= Unpack();

    public static void Write(BinaryWriter writer, BlockList<Entry> entries)
    {
        using var bytes = new MemoryStream();
        using var packer = new BinaryWriter(bytes);
        packer.WriteAll(entries, entry => entry.Write(packer));
        writer.Write7BitEncodedInt((int)bytes.Length);
        bytes.WriteTo(writer.BaseStream);
        entries[^1].Period.Write(writer);
    }

    public static PackedEntries Read(BinaryReader reader) =>
        new(reader.ReadBytes(reader.Read7BitEncodedInt()), null, Period.Read(reader));

    /// <returns>Null unless <paramref name="entry"/> is the first to follow them.</returns>
    public PackedEntries? TryAdd(Entry entry) => _added is null && entry.Period > Last ? new(_bytes, entry, entry.Period) : null;

    private Series Unpack()
    {
        using var reader = new BinaryReader(new MemoryStream(_bytes));
        var series = Series.Of(reader.ReadAll(Entry.Read));
        return _added is null ? series : series.With(_added);
    }
}
