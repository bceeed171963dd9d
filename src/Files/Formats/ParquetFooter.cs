using System.Buffers.Binary;

namespace Sequential.Files;

/// <summary>Walks a Parquet file's footer before the library does, which never returns from one that runs past its end.</summary>
/// <remarks>
/// The footer is in Thrift's compact protocol. The library takes a field's type from its number and not from the file, so the two
/// are compared here.
/// </remarks>
internal sealed class ParquetFooter(byte[] bytes)
{
    private const int Deepest = 12;

    /// <summary>
    /// Each structure's fields from number 1, by the format's parquet.thrift: a flag, a byte, an integer, text, a structure by
    /// its name, or a list in brackets. The library cannot pass over a structure that it does not know unless that is empty.
    /// </summary>
    private static readonly Dictionary<string, string[]> Fields = new Dictionary<string, string>
    {
        ["File"] = "int [Element] int [Group] [Pair] text [Order]",
        ["Element"] = "int int int text int int int int int Logical",
        ["Logical"] = "Empty Empty Empty Empty Decimal Empty Time Time - Integer Empty Empty Empty Empty Empty",
        ["Decimal"] = "int int",
        ["Time"] = "flag Unit",
        ["Unit"] = "Empty Empty Empty",
        ["Integer"] = "byte flag",
        ["Group"] = "[Chunk] int int [Sorting] int int int",
        ["Sorting"] = "int flag flag",
        ["Chunk"] = "text int Column int int int int",
        ["Column"] = "int [int] [text] int int int int [Pair] int int int Statistics [Pages] int int Sizes",
        ["Statistics"] = "text text int int text text flag flag",
        ["Pages"] = "int int int",
        ["Sizes"] = "int [int] [int]",
        ["Pair"] = "text text",
        ["Order"] = "Empty",
        ["Empty"] = "-",
    }.ToDictionary(structure => structure.Key, structure => structure.Value.Split(' '));

    private int _at;

    /// <exception cref="Exception">Of any type, if the footer is damaged.</exception>
    public static void Check(Stream file)
    {
        var tail = new byte[8];
        file.Position = file.Length - tail.Length;
        file.ReadExactly(tail);
        var length = BinaryPrimitives.ReadInt32LittleEndian(tail);
        file.Position = file.Length - tail.Length - length;
        var footer = new byte[length];
        file.ReadExactly(footer);
        new ParquetFooter(footer).Value(type: 12, "File", depth: 0);
    }

    private static string? KindOf(int type) => type switch
    {
        1 or 2 => "flag",
        3 => "byte",
        4 or 5 or 6 => "int",
        8 => "text",
        _ => null,
    };

    /// <summary><paramref name="expected"/> is null for a field that a later version of the format added.</summary>
    private void Value(int type, string? expected, int depth)
    {
        if (depth > Deepest)
        {
            throw new InvalidDataException("The footer is nested too deeply.");
        }

        switch (type, expected)
        {
            case (12, null or [>= 'A' and <= 'Z', ..]):
                var fields = Fields[expected ?? "Empty"];
                for (var number = 0L; bytes[_at++] is not 0 and var header;)
                {
                    number = header >> 4 == 0 ? (short)Signed() : number + (header >> 4);
                    var field = number >= 1 && number <= fields.Length && fields[number - 1] != "-" ? fields[number - 1] : null;
                    Value(expected is null ? 0 : header & 15, field, depth + 1);
                }

                break;
            case (9, ['[', .. var item, ']']):
                var start = bytes[_at++];
                for (var count = start >> 4 == 15 ? Unsigned() : start >> 4; count > 0; count--)
                {
                    Value(start & 15, item, depth + 1);
                }

                break;
            case var _ when KindOf(type) is { } kind && kind == (expected ?? kind):
                var length = kind == "byte" ? 1 : kind == "flag" ? 0 : Unsigned() is var value && kind == "text" ? value : 0;
                _at = checked(_at + (int)(uint)length);
                break;
            default:
                throw new InvalidDataException("A field of the footer is not of its type.");
        }
    }

    private long Signed() => Unsigned() is var value && value % 2 == 0 ? value / 2 : ~(value / 2);

    private long Unsigned()
    {
        var value = 0L;
        for (var shift = 0; ; shift += 7)
        {
            value |= (bytes[_at] & 127L) << shift;
            if (bytes[_at++] < 128)
            {
                return value;
            }
        }
    }
}
