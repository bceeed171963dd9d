using System.Text;

namespace Sequential.Cli;

/// <summary>
/// Makes Windows write the same bytes as other systems do, in place of its console's code page, until it is disposed.
/// </summary>
internal sealed class WindowsConsole : IDisposable
{
    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    private readonly Encoding _before = Console.OutputEncoding;

    public WindowsConsole()
    {
        TrySet(Utf8);
        Console.SetOut(Writer(Console.OpenStandardOutput()));
        Console.SetError(Writer(Console.OpenStandardError()));
    }

    // The code page belongs to the window, and would outlast this process.
    public void Dispose() => TrySet(_before);

    private static StreamWriter Writer(Stream stream) => new(stream, Utf8) { AutoFlush = true, NewLine = "\n" };

    private static void TrySet(Encoding encoding)
    {
        try
        {
            Console.OutputEncoding = encoding;
        }
        catch (IOException)
        {
            // A scheduled task has no console.
        }
    }
}
