namespace Sequential.Files;

/// <summary>A choice of two for a whole file, such as day first or month first, learnt from the values that show it.</summary>
/// <remarks>
/// A value that could be either is read by a guess, since the proof may come on the last line. If a guess proves wrong, the
/// file is read again. If nothing proves it, the file is refused.
/// </remarks>
/// <param name="flag">The option that settles it.</param>
/// <param name="given">That option's value.</param>
/// <param name="presumed">What holds when no value shows either.</param>
internal sealed class Convention<T>(string flag, T? given, T? presumed = null)
    where T : struct, Enum
{
    // A problem's message here is the value, quoted.
    private readonly Dictionary<T, Problem> _proofs = [];
    private readonly HashSet<T> _guesses = [];
    private T? _shown;
    private Problem? _firstAmbiguous;

    public T? Given => given;

    public bool IsProven => _shown is not null;

    public bool HasGuessed => _guesses.Count > 0;

    public bool GuessedWrong => _guesses.Any(guess => !guess.Equals(Known));

    public T? Known => given ?? _shown ?? presumed;

    public string Remedy => $"Give {Flags}.";

    private string Flags => string.Join(" or ", Words.All<T>().Select(word => $"{flag} {word}"));

    /// <summary>Notes a value that can be read in only one way.</summary>
    public void Prove(T choice, Cell cell)
    {
        if (given is null && !_proofs.ContainsKey(choice))
        {
            _shown ??= choice;
            _proofs[choice] = cell.Problem(cell.Quoted);
        }
    }

    /// <summary>Chooses for a value that can be read in both ways.</summary>
    public T Guess(Cell cell)
    {
        if (given is null)
        {
            _firstAmbiguous ??= cell.Problem(cell.Quoted);
            _guesses.Add(Known.GetValueOrDefault());
        }

        return Known.GetValueOrDefault();
    }

    /// <summary>What is still open once the whole file has been seen.</summary>
    /// <param name="subject">What the choice is, as in "the decimal mark".</param>
    public Problem? Ambiguity(string subject)
    {
        if (_proofs.Values.OrderBy(proof => proof.Line).ToArray() is [var first, var second])
        {
            return second with
            {
                Message = $"{second.Message} and {first.Message} on line {first.Line} differ in {subject}. Write them alike. "
                    + $"With {Flags}, every value that is written the other way is listed as a bad row.",
            };
        }

        return _firstAmbiguous is { } value && Known is null
            ? value with { Message = $"{value.Message} is ambiguous, and no other value shows {subject}. {Remedy}" }
            : null;
    }
}
