namespace Sequential.Surveillance;

/// <summary>How an option's value is read from text and written as text, whatever the locale.</summary>
public abstract class OptionType(ValueKind kind)
{
    public ValueKind Kind => kind;

    /// <summary>The words that it can be. Empty unless it is a <see cref="ValueKind.Word"/>.</summary>
    public IReadOnlyList<string> Choices { get; init; } = [];

    /// <summary>Whether it has several items, which its text may give on separate lines.</summary>
    public bool IsList =>
        Kind is ValueKind.Names or ValueKind.Numbers or ValueKind.Rates or ValueKind.SpendingTable or ValueKind.Thresholds;

    /// <summary>The value, or null if the text cannot be read.</summary>
    public abstract object? Parse(string text);

    /// <summary>What to tell someone whose text could not be read.</summary>
    public abstract string Fault(string text);

    /// <summary>The text that <see cref="Parse"/> reads as this value.</summary>
    public abstract string Write(object value);
}

/// <typeparam name="T">The type of the member that holds the value, which is nullable.</typeparam>
internal sealed class OptionType<T>(ValueKind kind, Func<string, T> parse, Func<string, string> fault, Func<T, string?> write)
    : OptionType(kind)
{
    public override object? Parse(string text) => parse(text);

    public override string Fault(string text) => fault(text);

    public override string Write(object value) => write((T)value) ?? "";
}
