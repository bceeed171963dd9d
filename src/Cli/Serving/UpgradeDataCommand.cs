using System.CommandLine;
using Sequential.Silo.Embedded;

namespace Sequential.Cli;

internal sealed class UpgradeDataCommand : ToolCommand
{
    private readonly Option<string?> _data =
        Flags.Text("--data", "folder", $"The folder of a server that is stopped. [default: {new ServerSettings().DataFolder}]");

    public UpgradeDataCommand()
        : base(
            "upgrade-data", "Move a data folder to the newest PostgreSQL at hand. The old files are kept.",
            "upgrade-data --data ./surveillance")
    {
        Add(_data);
        this.AddFormats(csv: false);
    }

    protected override async Task RunAsync(ParseResult arguments, CancellationToken cancellation)
    {
        try
        {
            var done = await DataUpgrade.RunAsync(arguments.GetValue(_data), cancellation);
            if (arguments.Format() == Format.Json)
            {
                Formats.PrintJson(done);
                return;
            }

            Console.WriteLine(done.Kept is null
                ? $"The data folder uses PostgreSQL {done.To}, and no newer version was found."
                : $"Moved {Wording.Count(done.Rows, "row")} from PostgreSQL {done.From} to {done.To}, and compared every table.\n"
                    + $"The old files are in {done.Kept}. Delete them once you have run 'sequential verify --server URL'.");
        }
        catch (StartupException fault)
        {
            throw Failure.Refused(fault.Message);
        }
    }
}
