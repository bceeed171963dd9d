using System.Text.RegularExpressions;
using System.Xml;

namespace Sequential.Files;

/// <summary>What is inside a sheet's cell or a shared string: a value, or runs of text without their phonetic guides.</summary>
internal sealed partial class CellContent
{
    private const int DeepestElement = 32;

    // Room to see that the limit is passed, even by a surrogate pair.
    private readonly char[] _buffer = new char[FileLimits.MaxCellLength + 2];
    private int _length;

    public ReadOnlySpan<char> Value => _buffer.AsSpan(0, _length);

    public bool HasFormula { get; private set; }

    /// <summary>Reads to the end of the element that <paramref name="xml"/> is on.</summary>
    public void Read(XmlReader xml, long? line)
    {
        _length = 0;
        HasFormula = false;
        if (xml.IsEmptyElement)
        {
            return;
        }

        var depth = xml.Depth;
        var wanted = false;
        var phonetic = false;
        while (xml.Read() && xml.Depth > depth)
        {
            if (xml.NodeType is XmlNodeType.Element or XmlNodeType.EndElement)
            {
                var name = xml.LocalName;
                var opens = xml.NodeType == XmlNodeType.Element && !xml.IsEmptyElement;
                HasFormula |= name == "f";
                phonetic = name == "rPh" ? opens : phonetic;
                wanted = opens && !phonetic && name is "v" or "t";
                CheckDepth(xml);
            }
            else if (wanted)
            {
                Append(xml, line);
            }
        }
    }

    /// <summary>The reader keeps every open element, so endless nesting would exhaust memory.</summary>
    public static void CheckDepth(XmlReader xml) => ArgumentOutOfRangeException.ThrowIfGreaterThan(xml.Depth, DeepestElement);

    /// <summary>The text, with escapes such as <c>_x000D_</c> undone.</summary>
    public string Unescaped() => Escape().Replace(
        Value.ToString(), escape => ((char)Convert.ToUInt16(escape.Value[2..^1], 16)).ToString());

    private void Append(XmlReader xml, long? line)
    {
        while (xml.ReadValueChunk(_buffer, _length, _buffer.Length - _length) is > 0 and var read)
        {
            _length += read;
            if (_length > FileLimits.MaxCellLength)
            {
                throw FileRefusedException.CellTooLong(line);
            }
        }
    }

    [GeneratedRegex("_x[0-9A-Fa-f]{4}_")]
    private static partial Regex Escape();
}
