using System.Net.Http.Headers;
using System.Text.Json;

namespace Sequential.Platform.Tests;

internal static class SentProtocols
{
    public const string Rates = """
        outcome,rate,rate_unit
        fever,100,per million doses
        rash,200,per million doses
        """;

    /// <summary>Three studies of fever: after any dose, after dose 1 and after dose 2.</summary>
    public static string Yaml(string name) => $$$"""
        name: {{{name}}}
        start: 2025-01-06
        sites: [North]
        products:
          alpha: {doses: [all, 1, 2], planned_doses: 400000}
        outcomes:
          fever: {risk_window: 1-2}
        comparators:
          historical: {rates: rates.csv}
        design: {min_events: 3}

        """;

    public static Task<Answer> SendProtocolAsync(this HttpClient http, string yaml, string query = "", string rates = Rates) =>
        http.PostFormAsync($"protocols{query}", ("protocol", "season.yaml", yaml), ("rates", "rates.csv", rates));

    public static async Task<Answer> PostFormAsync(
        this HttpClient http, string url, params (string Part, string Name, string Text)[] files)
    {
        using var form = new MultipartFormDataContent();
        foreach (var (part, name, text) in files)
        {
            var disposition = new ContentDispositionHeaderValue("form-data") { Name = part, FileNameStar = name };
            form.Add(new StringContent(text) { Headers = { ContentDisposition = disposition } });
        }

        var response = await http.PostAsync(new Uri(url, UriKind.Relative), form);
        return new(response.StatusCode, JsonElement.Parse(await response.Content.ReadAsByteArrayAsync()), response);
    }

    public static async Task<IReadOnlyList<Study>> SeasonAsync(this HttpClient http, string protocol) =>
        (await http.AskAsync($"protocols/{protocol}/studies")).As<Page<Study>>().Items;

    /// <summary>North's first week, with so many fevers after each dose.</summary>
    public static string Message(string protocol, string id, int first, int second, string site = "North") => $$"""
        {"id": "{{id}}", "protocol": "{{protocol}}", "reports": [
          {"outcome": "fever", "dose": 1, "site": "{{site}}", "period": "2025-W02", "observed": {{first}}, "doses": 20000},
          {"outcome": "fever", "dose": 2, "site": "{{site}}", "period": "2025-w02", "observed": {{second}}, "doses": 10000}]}
        """;
}
