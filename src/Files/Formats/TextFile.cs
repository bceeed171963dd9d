using System.Text;

namespace Sequential.Files;

/// <summary>A file's bytes as text, in the encoding that it marks, that the user names, or that its bytes show.</summary>
internal sealed class TextFile
{
    // Bytes that do not decode become this noncharacter, so that whoever meets it knows the line.
    private const char Undecodable = '\uFFFF';

    // UTF-32's mark starts with UTF-16's, so it goes first.
    private static readonly Encoding[] Marked =
        [Encoding.UTF8, Encoding.UTF32, Encoding.GetEncoding("utf-32BE"), Encoding.Unicode, Encoding.BigEndianUnicode];

    private readonly Stream _stream;
    private readonly Encoding _encoding;

    public TextFile(Stream stream, string? encoding, CancellationToken cancellation)
    {
        var start = FileFormat.Start(stream);
        var named = encoding is null ? null : Named(encoding);
        var known = Array.Find(Marked, marked => start.AsSpan().StartsWith(marked.Preamble)) ?? named ?? UnmarkedUtf16(start);
        if (known is null && start.Contains((byte)0))
        {
            throw FileRefusedException.Invalid($"The file is not text. {FileFormat.Remedy}");
        }

        var survey = known is UnicodeEncoding or UTF32Encoding ? null : ByteSurvey.Of(stream, cancellation);
        _stream = stream;
        _encoding = (Encoding)(known ?? survey!.Encoding()).Clone();
        _encoding.DecoderFallback = new DecoderReplacementFallback(Undecodable.ToString());
    }

    public StreamReader Open()
    {
        _stream.Position = 0;
        return new(_stream, _encoding, detectEncodingFromByteOrderMarks: false, bufferSize: 1 << 16, leaveOpen: true);
    }

    public string Opening()
    {
        using var reader = Open();
        var opening = new char[4096];
        return new(opening, 0, reader.ReadBlock(opening));
    }

    /// <summary>Refuses the file if one of its lines is not text.</summary>
    public void Check(ReadOnlySpan<char> text, long line)
    {
        if (text.IndexOfAny(Undecodable, '\0') is >= 0 and var index)
        {
            throw FileRefusedException.Invalid(
                text[index] == Undecodable
                    ? $"The text is not valid {_encoding.WebName}. The file is damaged, or needs another --encoding."
                    : "The line holds a zero byte, so the file is damaged or is not text.",
                line);
        }
    }

    private static Encoding Named(string name)
    {
        var spelling = name.Trim().ToLowerInvariant() switch
        {
            "utf8" or "utf-8-sig" => "utf-8",
            "utf16" => "utf-16",
            "latin-1" => "latin1",
            "cp932" => "shift_jis",
            ['c', 'p', '1', '2', '5', var last] => $"windows-125{last}",
            var other => other,
        };
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(spelling) ?? Encoding.GetEncoding(spelling);
        }
        catch (Exception unknown) when (unknown is ArgumentException or NotSupportedException)
        {
            throw FileRefusedException.Invalid(new Problem(
                "", $"--encoding {Text.Quote(name)} is not known. Examples are utf-8, windows-1250, macintosh and shift_jis."));
        }
    }

    // Headers and digits are ASCII, which UTF-16 writes with a zero in every other byte.
    private static Encoding? UnmarkedUtf16(byte[] start)
    {
        var even = start.Where((value, index) => value == 0 && index % 2 == 0).Count();
        var odd = start.Count(value => value == 0) - even;
        var alternate = Math.Max(even, odd) > start.Length / 4 && Math.Min(even, odd) <= start.Length / 16;
        if (!alternate)
        {
            return null;
        }

        return odd > even ? Encoding.Unicode : Encoding.BigEndianUnicode;
    }
}
