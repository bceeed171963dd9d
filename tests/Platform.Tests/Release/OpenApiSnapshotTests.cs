using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Sequential.Platform.Tests;

[Collection(ApiFixture.Collection)]
public sealed class OpenApiSnapshotTests(ApiFixture fixture)
{
    private static readonly JsonSerializerOptions Indented = new(SequentialJson.Options) { WriteIndented = true, NewLine = "\n" };

    [Fact]
    public async Task The_document_is_the_one_that_is_pinned_but_for_the_servers_address()
    {
        var document = JsonObject.Create((await fixture.Server.Http.AskAsync("/openapi/v1.json")).Json)!;
        document.Remove("servers");

        Snapshot.Match("openapi.json", document.ToJsonString(Indented) + "\n");
    }

    [Fact]
    public async Task The_manual_lists_every_route_with_its_role()
    {
        var paths = (await fixture.Server.Http.AskAsync("/openapi/v1.json"))["paths"];
        var rows =
            from path in paths.EnumerateObject()
            from operation in path.Value.EnumerateObject()
            let role = operation.Value.GetProperty("security")[0].GetProperty("bearer").EnumerateArray().Single()
            let route = Regex.Escape($"`{operation.Name.ToUpperInvariant()} {path.Name["/api/v1".Length..]}`")
            select $@"{route}.* \| {role} \|";

        Assert.All(rows, row => Assert.Matches(row, Calculator.Page("api.md")));
    }
}
