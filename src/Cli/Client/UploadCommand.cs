namespace Sequential.Cli;

/// <summary>Sends files to the server, which checks all of them before it stores any.</summary>
internal abstract class UploadCommand<TResult>(string name, string description, params string[] examples)
    : ClientCommand(name, description, examples)
{
    /// <param name="result">What the server answered.</param>
    /// <param name="path">The file that was sent. Null if there were several, whose remarks name their own.</param>
    /// <param name="format">How to show it.</param>
    /// <param name="isDryRun">Whether nothing was stored.</param>
    protected void Show(TResult result, string? path, Format format, bool isDryRun)
    {
        Remarks(result).Print(path);
        if (format == Format.Json)
        {
            Formats.PrintJson(result);
            return;
        }

        Print(result, format);
        if (isDryRun && format == Format.Text)
        {
            Console.WriteLine("This was a dry run: nothing was stored.");
        }
    }

    protected abstract FileRemarks Remarks(TResult result);

    protected abstract void Print(TResult result, Format format);
}
