using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Sequential.Grains;

/// <summary>Names a submission that has no id by what it says, so that its study knows it when it is sent again.</summary>
internal static class ContentName
{
    /// <summary>The submission has not been checked yet, so a number in it may be infinite.</summary>
    private static readonly JsonSerializerOptions Json = new()
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    };

    public static string Of(Submission submission)
    {
        var hash = SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(submission, Json));
        return new Guid(hash.AsSpan(0, 16)).ToString();
    }
}
