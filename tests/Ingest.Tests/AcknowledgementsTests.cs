namespace Sequential.Ingest.Tests;

public sealed class AcknowledgementsTests
{
    [Fact]
    public Task Finished_deliveries_share_a_frame_that_stops_short_of_an_unfinished_one() => Task.Run(() =>
    {
        var broker = new Broker(deliveries: 6);

        broker.Finish(3, 1, 2, 6, 5);
        broker.PassRounds(Acknowledgements.RoundsOfPatience);
        Assert.Equal([(3, true)], broker.Frames);

        broker.PassRounds(1);
        Assert.Equal([(3, true), (6, false), (5, false)], broker.Frames);

        broker.Finish(4);
        broker.PassRounds(1);
        Assert.Equal((4, true), broker.Frames[^1]);
        Assert.Empty(broker.Unacknowledged);
    });

    [Fact]
    public Task In_any_order_exactly_the_finished_deliveries_are_acknowledged() => Task.Run(() =>
    {
        for (var seed = 1; seed <= 200; seed++)
        {
            var (random, broker) = (new Random(seed), new Broker(deliveries: 300));
            var (disorder, pauseOdds) = (random.Next(1, 300), random.Next(2, 40));
            var order = Enumerable.Range(1, 300).OrderBy(delivery => delivery + random.Next(disorder)).ToList();
            var stuck = order.Where(_ => seed % 2 == 0 && random.Next(100) == 0).ToList();

            foreach (var delivery in order.Except(stuck))
            {
                broker.Finish(delivery);
                broker.PassRounds(random.Next(pauseOdds) == 0 ? random.Next(25) : 0);
            }

            broker.PassRounds(Acknowledgements.RoundsOfPatience + 1);
            Assert.Empty(broker.Faults);
            Assert.Equal(stuck.Order(), broker.Unacknowledged.Order());
        }
    });

    /// <summary>Keeps AMQP's rules. A round runs to its end in the call, given no synchronization context.</summary>
    private sealed class Broker
    {
        private readonly Acknowledgements _acknowledgements;
        private readonly HashSet<int> _finished = [];
        private TaskCompletionSource _round = new();

        public Broker(int deliveries)
        {
            Unacknowledged = [.. Enumerable.Range(1, deliveries)];
            _acknowledgements = new(Receive, () => _round.Task);
        }

        public HashSet<int> Unacknowledged { get; }

        public List<(int, bool)> Frames { get; } = [];

        public List<string> Faults { get; } = [];

        public void Finish(params int[] deliveries)
        {
            _finished.UnionWith(deliveries);
            Array.ForEach(deliveries, delivery => _acknowledgements.Add((ulong)delivery));
        }

        public void PassRounds(int count)
        {
            for (var round = 0; round < count; round++)
            {
                Interlocked.Exchange(ref _round, new()).SetResult();
            }
        }

        private Task Receive(ulong number, bool withEarlier)
        {
            var named = (int)number;
            var covered = Unacknowledged.Where(delivery => delivery == named || (withEarlier && delivery < named)).ToList();
            Faults.AddRange(covered.Contains(named) ? [] : [$"{named} was acknowledged before"]);
            Faults.AddRange(covered.Except(_finished).Select(delivery => $"{delivery} is lost"));
            Unacknowledged.ExceptWith(covered);
            Frames.Add((named, withEarlier));
            return Task.CompletedTask;
        }
    }
}
