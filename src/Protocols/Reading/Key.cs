namespace Sequential.Protocols;

/// <summary>A key of a protocol. The reader and the JSON Schema both take their keys from these.</summary>
internal sealed record Key(string Name, Shape Shape, string Help)
{
    public bool IsRequired { get; init; }
}

/// <summary>What a key's value looks like, as far as an editor needs to know.</summary>
internal abstract record Shape
{
    /// <summary>
    /// Any single value. An editor takes <c>207</c> for a number and <c>no</c> for false, so all of those pass.
    /// </summary>
    public static Shape Scalar { get; } = new OfTypes(["string", "number", "boolean"]);

    public static Shape WholeNumber { get; } = new OfTypes(["integer"]);

    public static Shape Number { get; } = new OfTypes(["number"]);

    public static Shape Truth { get; } = new OfTypes(["boolean"]);

    public static Shape Date { get; } = new Matching("^[0-9]{4}-[0-9]{2}-[0-9]{2}$");

    public static Shape Word<T>()
        where T : struct, Enum => new OneWord(Words.All<T>());

    /// <summary>A list, or one item alone.</summary>
    public static Shape Several(Shape item) => new Either([item, new ListOf(item)]);

    public sealed record OfTypes(IReadOnlyList<string> Types) : Shape;

    public sealed record Matching(string Pattern) : Shape;

    public sealed record OneWord(IReadOnlyList<string> Choices) : Shape;

    public sealed record ListOf(Shape Item) : Shape;

    /// <summary>A mapping of these keys. The schema describes it once, under its name.</summary>
    public sealed record Keyed(string Name, IReadOnlyList<Key> Keys) : Shape;

    /// <summary>A mapping whose keys the author chooses.</summary>
    public sealed record Named(Shape Entry) : Shape;

    public sealed record Either(IReadOnlyList<Shape> Choices) : Shape;
}
