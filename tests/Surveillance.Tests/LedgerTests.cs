namespace Sequential.Surveillance.Tests;

public sealed class LedgerTests
{
    [Fact]
    public void A_builder_changes_neither_its_start_nor_what_it_has_built()
    {
        var random = new Random(1);
        var builder = new Ledger.Builder(Ledger.Empty);
        Dictionary<Source, long> plain = [];
        List<(Ledger Ledger, Dictionary<Source, long> Observed)> built = [];
        for (var step = 1; step <= 3_000; step++)
        {
            var source = Source.Of($"site-{random.Next(Math.Min(step, 200))}", null);
            builder.Put(source, Entry.Of(new() { Period = "1", Observed = step, Expected = 1, Effect = default }, false));
            plain[source] = step;
            if (random.Next(20) == 0)
            {
                built.Add((builder.Build(), new(plain)));
                builder = random.Next(2) == 0 ? builder : new(built[^1].Ledger);
            }
        }

        Assert.Equal(200, built[^1].Ledger.SourceCount);
        Assert.All(built, one =>
        {
            Assert.Equal(one.Observed, one.Ledger.Sources.ToDictionary(pair => pair.Key, pair => pair.Value.Total.Observed));
            Assert.Equal(one.Observed.Values.Sum(), one.Ledger.Total.Observed);
        });
    }
}
