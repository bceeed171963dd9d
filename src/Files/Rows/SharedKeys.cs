namespace Sequential.Files;

internal static class SharedKeys
{
    /// <summary>The indexes of the rows that share a key, for each key that several have, in file order.</summary>
    /// <remarks>It sorts the keys' hashes, which takes 8 bytes for a row where a dictionary takes 60.</remarks>
    public static IEnumerable<List<int>> Of<T>(KeyedRows<T> rows)
        where T : class
    {
        var byHash = new List<long>(rows.Count);
        for (var index = 0; index < rows.Count; index++)
        {
            if (rows[index].Key is { } key)
            {
                byHash.Add(((long)HashCode.Combine(key.Study, key.Site, key.Stratum, key.Period) << 32) + index);
            }
        }

        byHash.Sort();
        return Runs(byHash).OrderBy(run => IndexAt(run.Start)).SelectMany(run => Enumerable.Range(run.Start, run.Length)
            .Select(IndexAt)
            .GroupBy(index => rows[index].Key)
            .Select(same => same.ToList())
            .Where(same => same.Count > 1));

        int IndexAt(int position) => (int)byHash[position];
    }

    private static IEnumerable<(int Start, int Length)> Runs(List<long> byHash)
    {
        for (var start = 0; start < byHash.Count;)
        {
            var length = 1;
            while (start + length < byHash.Count && byHash[start + length] >> 32 == byHash[start] >> 32)
            {
                length++;
            }

            if (length > 1)
            {
                yield return (start, length);
            }

            start += length;
        }
    }
}
