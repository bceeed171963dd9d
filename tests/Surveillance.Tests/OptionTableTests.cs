using System.Text.Json;

namespace Sequential.Surveillance.Tests;

public sealed class OptionTableTests
{
    private static readonly StudyOption[] Rows = [.. StudyOptions.All.Union(DesignOptions.WithBias)];

    [Fact]
    public void Every_member_of_a_registration_and_of_a_design_has_a_row() => Assert.Equal(
        MembersOf<Registration>().Concat(MembersOf<StudyDesign>()).Except(["design"]).Order(),
        Rows.Select(option => option.Name).Order());

    [Fact]
    public void Every_member_of_a_report_has_a_column_unless_it_selects_the_study() => Assert.Equal(
        ["comparator", "dose", "outcome", "product"],
        MembersOf<Report>().Except(ReportColumns.All.Select(column => column.Name)).Order());

    [Fact]
    public void Each_row_sets_the_member_of_its_name_and_reads_back_what_it_writes() => Assert.All(Rows, option =>
    {
        var registration = option.Read(new(), SampleOf(option)).Value!;
        var json = JsonSerializer.SerializeToNode(registration, SequentialJson.Options)!;
        var given = (json["design"] ?? json).AsObject().Where(member => member.Value is not null);
        var text = option.TextIn(registration)!;

        Assert.Equal(option.Name, Assert.Single(given).Key);
        Assert.Equal(text, option.TextIn(option.Read(new(), text).Value!));
    });

    [Theory]
    [InlineData("limit=20", "minEvents delay alpha nullRr model boundary dispersion tails")]
    [InlineData("limit=20 boundary=spending", "rho spending")]
    [InlineData("limit=20 biasSd=0.2", "biasMean")]
    [InlineData("limit=20 biasMean=0.2", "biasSd")]
    public void The_default_that_help_gives_is_the_one_that_holds(string given, string options)
    {
        var texts = given.Split(' ').Select(pair => pair.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]);
        var without = StudyOptions.Read(Rows, option => texts.GetValueOrDefault(option.Name)).Value!;

        Assert.All(Rows.Where(option => options.Split(' ').Contains(option.Name)), option =>
            Assert.Equal(InFull(without), InFull(option.Read(without, option.Default!).Value!)));

        static StudyDesign InFull(Registration given) => StudyDesign.From(given.Design!.ToDesign());
    }

    [Fact]
    public void Every_text_that_cannot_be_read_is_named()
    {
        var texts = new Dictionary<string, string> { ["limit"] = "2,5", ["group_sizes"] = "1 x", ["baseline_rates"] = "old=" };

        var problems = StudyOptions.Read(StudyOptions.All, option => texts.GetValueOrDefault(option.Column)).Refusal!.Problems;

        Assert.Equal(["baselineRates", "limit", "groupSizes"], problems.Select(problem => problem.Field));
        Assert.StartsWith("'x' is not a number", problems[2].Message);
    }

    [Theory]
    [InlineData("North; South", "North", "South")]
    [InlineData("Kaiser, North", "Kaiser, North")]
    [InlineData("a;b\n", "a;b")]
    public void Names_are_split_at_lines_or_else_at_semicolons(string text, params string[] sites) =>
        Assert.Equal(sites, RegistrationOptions.Sites.Read(new(), text).Value!.Sites!);

    [Fact]
    public void An_option_given_for_all_studies_never_overrules_a_studys_own()
    {
        var shared = new Registration { Sites = ["North", "South"] };

        Assert.Equal(shared.Sites, StudyOptions.Join("a", new(), shared, OptionTopic.Timing).Value!.Sites);
        Assert.Equal(
            "sites: 'a' is given 'East' and 'North; South'. Keep one.",
            $"{StudyOptions.Join("a", new() { Sites = ["East"] }, shared, OptionTopic.Timing).Refusal}");
    }

    [Fact]
    public void Stored_critical_values_keep_the_order_of_their_keys() => Assert.StartsWith(
        "model boundary limit minEvents delay alpha nullRr rho ratio groupSizes historicalEvents dispersion biasMean biasSd "
            + "history eventLimit spending spendingTable tails lowerAlpha thresholds lowerThresholds",
        string.Join(' ', new StudyDesign().Fields().Select(field => field.Name)));

    private static string SampleOf(StudyOption option) => option switch
    {
        { Example: { } example } => example,
        { Type.Choices: [.., var word] } => word,
        { Type.Kind: ValueKind.Truth } => "true",
        _ => "3",
    };

    private static IEnumerable<string> MembersOf<T>() => typeof(T).GetProperties().Where(property => property.CanWrite)
        .Select(property => JsonNamingPolicy.CamelCase.ConvertName(property.Name));
}
