using System.Text.RegularExpressions;

namespace Sequential.Dashboard;

/// <summary>Why a form was refused, in the words of that form.</summary>
/// <param name="Heading">What did not happen.</param>
/// <param name="Refusal">The problems, in the words of the API and the tool.</param>
/// <param name="Fields">The form's fields.</param>
internal sealed record FieldErrors(string Heading, Refusal Refusal, IReadOnlyList<FormField> Fields)
{
    /// <summary>The field that gets the focus.</summary>
    public FormField? First => Refusal.Problems.Select(FieldOf).FirstOrDefault(one => one is not null);

    public FormField? FieldOf(Problem problem) => Fields.FirstOrDefault(field => field.Has(problem));

    public IEnumerable<string> Of(FormField field) =>
        Refusal.Problems.Where(problem => FieldOf(problem)?.Name == field.Name).Select(MessageOf).Distinct();

    /// <summary>Whether a problem lies in the field, or says to use it.</summary>
    public bool Concerns(FormField field) => Of(field).Any()
        || Refusal.Problems.Any(problem => MessageOf(problem).Contains(Quoted(field), StringComparison.Ordinal));

    public string MessageOf(Problem problem) => InWordsOf(Fields, problem.Message);

    /// <summary>The message, with a field's label wherever it names the field as a program would.</summary>
    public static string InWordsOf(IEnumerable<FormField> fields, string message)
    {
        var names =
            from field in fields
            from name in field.Names
            where !name.All(char.IsLower) && message.Contains(name, StringComparison.Ordinal)
            orderby name.Length descending
            select (Name: name, Label: Quoted(field));
        foreach (var (name, label) in names.ToList())
        {
            message = Regex.Replace(message, $@"(?<![\w'-]){Regex.Escape(name)}(?![\w-])", _ => label);
        }

        return message;
    }

    private static string Quoted(FormField field) => $"“{field.Label}”";
}
