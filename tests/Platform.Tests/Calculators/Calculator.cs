using System.Globalization;
using System.Text.Json;

namespace Sequential.Platform.Tests;

/// <summary>Runs the calculators, and reads their answers as plain JSON so that tests pin the names.</summary>
internal static class Calculator
{
    public static Task<ToolResult> RunAsync(string command, string? input = null) =>
        ToolProcess.RunAsync(command.Split(' '), input);

    public static async Task<string> TextAsync(string command) => (await RunAsync(command)).Succeeded();

    public static async Task<JsonElement> JsonAsync(string command, string? input = null) =>
        JsonElement.Parse((await RunAsync(command + " --json", input)).Succeeded());

    public static double Number(this JsonElement json, string name) => json.GetProperty(name).GetDouble();

    public static bool IsNull(this JsonElement json, string name) => json.GetProperty(name).ValueKind == JsonValueKind.Null;

    public static string Page(string name) => File.ReadAllText(Path.Combine(ToolProcess.Checkout, "docs", name));

    /// <summary>The rows of a file in tests/reference. A cell that is not a number is NaN.</summary>
    public static List<Dictionary<string, double>> Reference(string file) =>
        Rows(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "reference", file + ".csv")));

    public static List<Dictionary<string, double>> Rows(string csv)
    {
        var lines = csv.TrimEnd().Split('\n').Select(line => line.Split(',')).ToList();
        return lines[1..].ConvertAll(cells => lines[0].Zip(cells).ToDictionary(cell => cell.First, cell => Parse(cell.Second)));
    }

    public static double Parse(string text) =>
        double.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : double.NaN;
}
