using System.CommandLine;

namespace Sequential.Cli;

/// <summary>Asks about one study's history, up to now or to an earlier point.</summary>
internal abstract class ReplayCommand : ClientCommand
{
    private readonly Argument<string> _study = new("STUDY") { Description = "The study's name." };
    private readonly Option<DateTimeOffset?> _asOf =
        Flags.Time("--as-of", "Only what was known by this time, in UTC unless it says otherwise.");
    private readonly Option<int?> _version = Flags.Whole("--at-version", "n", "Only the first n events.");

    protected ReplayCommand(string name, string description, params string[] examples)
        : base(name, description, examples)
    {
        Add(_study);
        Add(_asOf);
        Add(_version);
        this.AddFormats();
    }

    protected Option[] PointFlags => [_asOf, _version];

    protected string StudyOf(ParseResult arguments) => arguments.GetRequiredValue(_study);

    protected Route RouteTo(string below, ParseResult arguments) => Route.Study(StudyOf(arguments), below)
        .With("asOf", arguments.GetValue(_asOf)).With("version", arguments.GetValue(_version));
}
