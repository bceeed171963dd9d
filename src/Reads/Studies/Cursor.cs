using System.Buffers.Text;
using System.Text;

namespace Sequential.Reads;

/// <summary>A place in the list of studies, in a form that a client can put in a URL without escaping it.</summary>
public static class Cursor
{
    internal static string Of(string study) => Base64Url.EncodeToString(Encoding.UTF8.GetBytes(study));

    public static Name? Parse(string cursor) =>
        Base64Url.IsValid(cursor)
            && Name.TryParse(Encoding.UTF8.GetString(Base64Url.DecodeFromChars(cursor)), out var name, out _)
            ? name
            : null;
}
