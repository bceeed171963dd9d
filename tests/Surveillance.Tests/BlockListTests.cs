namespace Sequential.Surveillance.Tests;

public sealed class BlockListTests
{
    [Fact]
    public void It_behaves_as_a_list_and_leaves_earlier_versions_alone()
    {
        var (random, blocks, plain) = (new Random(1), BlockList<(int Key, int Step)>.Empty, new List<(int Key, int Step)>());
        for (var step = 0; step < 600; step++)
        {
            var (before, plainBefore) = (blocks, plain.ToList());
            var key = random.Next(2) == 0 ? step : random.Next(step);
            var index = blocks.BinarySearch(key, item => item.Key);
            Assert.Equal(plain.ConvertAll(item => item.Key).BinarySearch(key), index);

            blocks = index < 0 ? blocks.Insert(~index, (key, step)) : blocks.SetItem(index, (key, step));
            plain = [.. plain.Where(item => item.Key != key).Append((key, step)).Order()];
            Assert.True(plain.SequenceEqual(blocks) && plain.Count == blocks.Count && plainBefore.SequenceEqual(before));
        }
    }
}
