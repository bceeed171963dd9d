using System.Reflection;
using System.Runtime.CompilerServices;

namespace Sequential.Platform.Tests;

public sealed class WallTests
{
    private static readonly Assembly[] Source =
    [
        .. Directory.GetDirectories(Path.Combine(ToolProcess.Checkout, "src")).Select(Path.GetFileName)
            .Select(project => Assembly.Load(project == "Cli" ? "sequential" : $"Sequential.{project}")),
    ];

    [Fact]
    public void No_source_project_sees_the_internals_of_another() => Assert.Empty(
        Source.SelectMany(project => project.GetCustomAttributes<InternalsVisibleToAttribute>())
            .Select(friend => friend.AssemblyName).Intersect(Source.Select(project => project.GetName().Name)));

    [Theory]
    [InlineData("Files", "Orleans", "Marten", "Npgsql", "MassTransit", "Microsoft.AspNetCore")]
    [InlineData("Protocols", "Orleans", "Marten", "Npgsql", "MassTransit", "Microsoft.AspNetCore")]
    [InlineData("Charts", "Orleans", "Marten", "Npgsql", "MassTransit", "Microsoft.AspNetCore")]
    [InlineData("Storage", "Orleans", "MassTransit", "Microsoft.AspNetCore")]
    [InlineData("Ingest", "Microsoft.AspNetCore")]
    public void A_project_and_those_below_it_know_nothing_of(string project, params string[] strangers)
    {
        var known = Known(Assembly.Load($"Sequential.{project}")).ToList();

        Assert.Contains("Sequential.Statistics", known);
        Assert.DoesNotContain(known, name => strangers.Any(stranger => name.StartsWith(stranger, StringComparison.Ordinal)));
    }

    private static IEnumerable<string> Known(Assembly project) => project.GetReferencedAssemblies().SelectMany(name =>
        Array.Find(Source, ours => ours.GetName().Name == name.Name) is { } below
            ? Known(below).Append(name.Name!)
            : [name.Name!]);
}
