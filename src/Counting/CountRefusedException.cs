namespace Sequential.Counting;

/// <summary>
/// Carries a refusal up to <see cref="SiteCount"/>. Its message may reach a log, so it never quotes a patient's row.
/// </summary>
internal sealed class CountRefusedException(Refusal refusal) : Exception(refusal.ToString())
{
    public CountRefusedException(string place, string message)
        : this(Refusal.Invalid(place, message))
    {
    }

    public Refusal Refusal => refusal;
}
