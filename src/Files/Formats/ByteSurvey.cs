using System.Buffers;
using System.Text;

namespace Sequential.Files;

/// <summary>One quick pass over a text file, which counts its lines and tells UTF-8 from Windows-1252.</summary>
internal sealed class ByteSurvey
{
    private const int LongestUtf8Sequence = 4;

    // Western words have at most three accented letters in a row. Cyrillic, Greek and Asian ones have nothing else.
    private const int ForeignRun = 4;

    private long _line = 1;
    private int _run;
    private long? _utf8Line;
    private long? _legacyLine;
    private long? _foreignLine;

    public static ByteSurvey Of(Stream stream, CancellationToken cancellation)
    {
        var survey = new ByteSurvey();
        var buffer = new byte[1 << 16];
        stream.Position = 0;
        var last = false;
        while (!last)
        {
            cancellation.ThrowIfCancellationRequested();
            var length = stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
            last = length < buffer.Length;
            stream.Position -= survey.Scan(buffer.AsSpan(0, length), last ? 0 : LongestUtf8Sequence);
            if (survey._line - 1 > FileLimits.MaxRows)
            {
                throw FileRefusedException.TooManyRows();
            }
        }

        return survey;
    }

    public Encoding Encoding() => (_legacyLine, _utf8Line, _foreignLine) switch
    {
        (null, _, _) => System.Text.Encoding.UTF8,
        (_, null, null) => CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
        (_, { } utf8, null) => throw FileRefusedException.Invalid(
            $"This line has bytes that are not UTF-8, though line {utf8} has UTF-8 letters. "
            + "Save the file in one encoding, or name it with --encoding.",
            _legacyLine),
        _ => throw FileRefusedException.Invalid(
            "The text is neither UTF-8 nor Windows-1252. Name its encoding, as in --encoding windows-1251.", _foreignLine),
    };

    /// <summary>Stops near the end, so as to split no character, and says how many bytes are left.</summary>
    private int Scan(ReadOnlySpan<byte> bytes, int reserve)
    {
        while (bytes.Length > reserve)
        {
            var length = bytes.IndexOfAnyExceptInRange((byte)0, (byte)0x7F) is >= 0 and var ascii ? ascii : bytes.Length;
            if (length > 0)
            {
                _line += bytes[..length].Count((byte)'\n');
                _run = 0;
            }
            else if (Rune.DecodeFromUtf8(bytes, out _, out length) == OperationStatus.Done)
            {
                _utf8Line ??= _line;
            }
            else
            {
                _legacyLine ??= _line;
                _run += length;
                var unassigned = bytes[0] is 0x81 or 0x8D or 0x8F or 0x90 or 0x9D;
                if (unassigned || _run >= ForeignRun)
                {
                    _foreignLine ??= _line;
                }
            }

            bytes = bytes[length..];
        }

        return bytes.Length;
    }
}
