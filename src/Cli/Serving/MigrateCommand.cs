using System.CommandLine;

namespace Sequential.Cli;

internal sealed class MigrateCommand : ToolCommand
{
    private readonly Option<string?> _postgres =
        Flags.Text("--postgres", "connection", "The database, as its owner. [default: SEQUENTIAL_POSTGRES]");

    private readonly Option<string?> _grant =
        Flags.Text("--grant", "role", "Give this role the rights that a node needs, and no others.");

    public MigrateCommand()
        : base(
            "migrate",
            "Create or upgrade the database's tables, for servers that may not. It is safe to repeat.",
            "migrate --postgres postgres://owner@localhost/sequential --grant sequential")
    {
        Add(_postgres);
        Add(_grant);
        this.AddFormats(csv: false);
    }

    protected override async Task RunAsync(ParseResult arguments, CancellationToken cancellation)
    {
        var setting = arguments.GetValue(_postgres) ?? Environment.GetEnvironmentVariable("SEQUENTIAL_POSTGRES");
        var role = arguments.GetValue(_grant);
        try
        {
            await using var database = new Database(PostgresSetting.Parse(setting));
            var applied = await Migrations.ApplyAsync(database, cancellation);
            if (role is not null && await NodeRights.GrantAsync(database, role, cancellation) is { } fault)
            {
                throw Failure.Refused($"The database is up to date, but --grant {Text.Quote(role)} failed. {fault}");
            }

            if (arguments.Format() == Format.Json)
            {
                Formats.PrintJson(new { applied, granted = role });
                return;
            }

            Console.WriteLine(Sentences(applied, role));
        }
        catch (StartupException fault)
        {
            throw Failure.Refused(fault.Message);
        }
        catch (Exception fault) when (PostgresSetting.Explain(fault) is { } explanation)
        {
            throw new Failure(ExitCode.Unreachable, [explanation]);
        }
    }

    private static string Sentences(IReadOnlyList<string> applied, string? granted) =>
        (applied.Count == 0 ? "The database is up to date." : $"Applied {string.Join(", ", applied)}.")
        + (granted is null ? "" : $" Role {Text.Quote(granted)} has the rights of a node.");
}
