using System.Diagnostics.CodeAnalysis;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Serialization;
using Orleans.Serialization.Cloning;

namespace Sequential.Grains;

/// <summary>Silos send each other the same JSON that clients send, under type names that every release knows.</summary>
internal static class WireFormat
{
    private const string Home = "Sequential.Contracts";

    /// <summary>
    /// Orleans sends a type's name with its value. These go under the contracts' name, as they first did.
    /// </summary>
    private static readonly (Type Type, string Name)[] Moved =
    [
        (typeof(Call), $"{Home}.Call,{Home}"),
        (typeof(Solution), $"{Home}.Solution,{Home}"),
        (typeof(Outcome<Registered>), OutcomeOf("Registered")),
        (typeof(Outcome<Submitted>), OutcomeOf("Submitted")),
        (typeof(Outcome<Study>), OutcomeOf("Study")),
        (typeof(Outcome<Solution>), OutcomeOf("Solution")),
        (typeof(Outcome<Corrected>), OutcomeOf("Corrected")),
    ];

    public static IServiceCollection AddWireFormat(this IServiceCollection services) => services
        .AddSingleton<ITypeConverter, ReleasedNames>()
        .AddSingleton<IGeneralizedCopier, NoCopies>()
        .AddSerializer(serializer => serializer.AddJsonSerializer(
            IsSent, isCopyable: _ => false,
            json => json.Configure(options => options.SerializerOptions = SequentialJson.Options)));

    private static bool IsSent(Type type) => type.Namespace == Home || Array.Exists(Moved, moved => moved.Type == type);

    private static string OutcomeOf(string value) => $"{Home}.Outcome`1[[{Home}.{value},{Home}]],{Home}";

    private sealed class ReleasedNames : ITypeConverter
    {
        public bool TryFormat(Type type, out string formatted) =>
            (formatted = Array.Find(Moved, moved => moved.Type == type).Name) is not null;

        public bool TryParse(string formatted, out Type type) =>
            (type = Array.Find(Moved, moved => moved.Name == formatted).Type) is not null;
    }

    /// <summary>All that is sent is immutable, so a call within one silo can share it.</summary>
    private sealed class NoCopies : IGeneralizedCopier
    {
        public bool IsSupportedType(Type type) => IsSent(type);

        [return: NotNullIfNotNull(nameof(input))]
        public object? DeepCopy(object? input, CopyContext context) => input;
    }
}
