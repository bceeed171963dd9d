namespace Sequential.Surveillance.Tests;

public sealed class LedgerTests
{
    [Fact]
    public void A_new_entry_moves_the_total_and_leaves_earlier_ledgers_alone()
    {
        var (random, ledger) = (new Random(1), Ledger.Empty.ToBuilder());
        Dictionary<Source, long> plain = [];
        List<(Ledger Ledger, Dictionary<Source, long> Observed)> earlier = [];
        for (var step = 1; step <= 500; step++)
        {
            var source = Source.Of($"site-{random.Next(20)}", null);
            ledger.Set(source, Entry.Of(new() { Period = "1", Observed = step, Expected = 1, Effect = default }, false));
            plain[source] = step;
            earlier.Add((ledger.ToLedger(), new(plain)));
        }

        Assert.Equal(20, ledger.ToLedger().Sources.Count);
        Assert.All(earlier, one =>
        {
            Assert.Equal(one.Observed, one.Ledger.Sources.ToDictionary(pair => pair.Key, pair => pair.Value.Total.Observed));
            Assert.Equal(one.Observed.Values.Sum(), one.Ledger.Total.Observed);
        });
    }
}
