using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Serialization;

namespace Sequential.Surveillance;

/// <summary>A value or the reason there is none.</summary>
public sealed record Outcome<T>(T? Value, Refusal? Refusal)
    where T : class
{
    [JsonIgnore]
    [MemberNotNullWhen(true, nameof(Refusal))]
    [MemberNotNullWhen(false, nameof(Value))]
    public bool IsRefused => Refusal is not null;

    public static implicit operator Outcome<T>(T value) => new(value, null);

    public static implicit operator Outcome<T>(Refusal refusal) => new(null, refusal);

    public Outcome<TResult> Select<TResult>(Func<T, TResult> map)
        where TResult : class => IsRefused ? Refusal : map(Value);
}
