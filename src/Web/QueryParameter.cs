using Microsoft.Extensions.Primitives;
using Microsoft.OpenApi;
using Numerals = Sequential.Surveillance.Number;

namespace Sequential.Web;

/// <summary>One declaration reads a query parameter, names it when it is wrong, and describes it in OpenAPI.</summary>
public abstract class QueryParameter(string name, string description, OpenApiSchema schema)
{
    private const int LongestText = 1_000;

    public string Name => name;

    internal OpenApiParameter Describe() =>
        new() { Name = name, In = ParameterLocation.Query, Description = description, Schema = schema };

    public abstract string? Fault(StringValues values);

    public static QueryParameter<string> Text(string name, string description) => One(
        name, description, new() { Type = JsonSchemaType.String },
        text => Surveillance.Text.Fault(text, LongestText) is null ? text : null,
        text => Surveillance.Text.Fault(text, LongestText) ?? "");

    public static QueryParameter<double?> Number(string name, string description) =>
        One(name, description, new() { Type = JsonSchemaType.Number }, Numerals.Parse, Numerals.Fault);

    public static QueryParameter<int?> Whole(
        string name, string description, int least = int.MinValue, int most = int.MaxValue) => One(
        name, description, new() { Type = JsonSchemaType.Integer },
        text => Numerals.ParseWhole(text) is { } number && number >= least && number <= most ? number : (int?)null,
        text => Numerals.ParseWhole(text) is null ? Numerals.WholeFault(text) : $"Must be from {least} to {most}.");

    /// <summary>The name alone means true.</summary>
    public static QueryParameter<bool?> Flag(string name, string description) => new(
        name, description, new() { Type = JsonSchemaType.Boolean },
        values => values switch
        {
            [""] or ["1"] => (true, null),
            ["0"] => (false, null),
            [var one] when bool.TryParse(one, out var flag) => (flag, null),
            _ => (null, "Must be true or false."),
        });

    // An unescaped '+' before an offset arrives as a space.
    public static QueryParameter<DateTimeOffset?> Time(string name, string description) => One(
        name, description, new() { Type = JsonSchemaType.String, Format = "date-time" },
        text => UtcTime.Parse(text) ?? (text is [.., ' ', _, _, ':', _, _] ? UtcTime.Parse($"{text[..^6]}+{text[^5..]}") : null),
        _ => UtcTime.Fault);

    public static QueryParameter<T?> Word<T>(string name, string description)
        where T : struct, Enum => One(
        name, description, new() { Type = JsonSchemaType.String, Enum = [.. Words.All<T>()] }, Words.Parse<T>,
        _ => Words.Fault<T>());

    public static QueryParameter<T[]> WordList<T>(string name, string description)
        where T : struct, Enum => Several(name, description, JsonSchemaType.String, Words.Parse<T>, _ => Words.Fault<T>());

    public static QueryParameter<double[]> Numbers(string name, string description) =>
        Several(name, description, JsonSchemaType.Number, Numerals.Parse, Numerals.Fault);

    public static QueryParameter<int[]> Wholes(string name, string description) =>
        Several(name, description, JsonSchemaType.Integer, Numerals.ParseWhole, Numerals.WholeFault);

    public static QueryParameter<string[]> Texts(string name, string description) => new(
        name, description, new() { Type = JsonSchemaType.Array, Items = new OpenApiSchema { Type = JsonSchemaType.String } },
        values => ([.. values.OfType<string>()], null));

    public static QueryParameter<T> One<T>(
        string name, string description, OpenApiSchema schema, Func<string, T?> parse, Func<string, string> fault) =>
        new(name, description, schema, values => values switch
        {
            [null or ""] => (default, null),
            [{ } text] => parse(text) is { } value ? (value, null) : (default, fault(text)),
            _ => (default, "Can be given only once."),
        });

    /// <summary>Repeated, or separated by commas.</summary>
    private static QueryParameter<T[]> Several<T>(
        string name, string description, JsonSchemaType type, Func<string, T?> parse, Func<string, string> fault)
        where T : struct =>
        new(name, description, new() { Type = JsonSchemaType.Array, Items = new OpenApiSchema { Type = type } }, values =>
        {
            var words = Numerals.Split(values.ToString());
            if (Array.Find(words, word => parse(word) is null) is { } bad)
            {
                return (null, fault(bad));
            }

            return (words.Length == 0 ? null : Array.ConvertAll(words, word => parse(word).GetValueOrDefault()), null);
        });
}

public sealed class QueryParameter<T>(
    string name, string description, OpenApiSchema schema, Func<StringValues, (T? Value, string? Fault)> read)
    : QueryParameter(name, description, schema)
{
    /// <summary>
    /// The value, or null if it is absent. <see cref="QueryParameters.WithQuery"/> has refused a bad one already.
    /// </summary>
    public T? From(HttpRequest request) => request.Query.TryGetValue(Name, out var values) ? read(values).Value : default;

    public override string? Fault(StringValues values) => read(values).Fault;
}
