using CsCheck;

namespace Sequential.Statistics.Tests;

/// <summary>Random designs of every kind, small enough for the plain recursion.</summary>
internal static class Designs
{
    public static readonly Gen<Design> Any =
        from model in Gen.Enum<Model>()
        let unit = model == Model.Binomial ? 1m : 0.25m
        from limit in Gen.Frequency((3, Gen.Int[1, 30]), (3, Gen.Int[30, 150]), (1, Gen.Int[150, 300]))
        from minEvents in Gen.Int[1, 8]
        from delay in Gen.Frequency((4, Gen.Const(0)), (3, Gen.Int[0, limit]), (1, Gen.Int[0, Math.Min(limit, 8)]))
        from alpha in Gen.OneOf(0.05, 0.05, 0.01, 1e-4, 0.2, 0.5)
        from nullRr in Gen.OneOf(1, 1, 1.5, 0.8)
        from ratio in Gen.OneOf(1, 2, 3.5, 0.4)
        from history in Gen.OneOf(12, 50, 300)
        from groups in Gen.OneOf(Gen.Const(Array.Empty<int>()), Gen.Int[1, limit].Array[1], Partition(limit))
        from rho in groups.Length == 0 ? Gen.Const(0.0) : Gen.OneOf(0, 0, 0.5, 2)
        select new Design(
            (double)(limit * unit),
            minEvents,
            (double)(delay * unit),
            alpha,
            nullRr,
            model,
            rho > 0 ? Boundary.Spending : Boundary.Flat,
            rho > 0 ? rho : null,
            model == Model.Binomial ? ratio : null,
            groups.Length > 0 ? [.. groups.Select(size => (double)(size * unit))] : null,
            model == Model.Conditional ? history : null);

    public static readonly Gen<Design> Solvable = Any.Where(design => !design.IsRefused());

    /// <summary>Checks the same cases on every run. CsCheck's own seed would fix only the first.</summary>
    public static void Each<T>(this Gen<T> cases, int count, Action<T> check)
    {
        var random = new PCG(1, 20261);
        for (var i = 0; i < count; i++)
        {
            var value = cases.Generate(random, null, out _);
            if (Record.Exception(() => check(value)) is { } failure)
            {
                Assert.Fail($"{value}\n{failure}");
            }
        }
    }

    public static DesignException? Refusal(Design design)
    {
        try
        {
            MaxSprt.CriticalValue(design);
            return null;
        }
        catch (DesignException refusal)
        {
            return refusal;
        }
    }

    public static bool IsRefused(this Design design) => Refusal(design) is not null;

    public static Design WithLimit(this Design d, double limit, IReadOnlyList<double>? groupSizes = null) =>
        new(limit, d.MinEvents, d.Delay, d.Alpha, d.NullRr, d.Model, d.Boundary, d.Rho, d.Ratio,
            groupSizes ?? d.GroupSizes, d.HistoricalEvents);

    public static Sample SampleOf(this Design design, double size) =>
        design.Ratio is { } ratio ? Sample.Events([(ratio, (long)size)]) : Sample.Expected(size);

    public static SequentialTest Start(this Design design) => SequentialTest.Start(design, MaxSprt.CriticalValue(design).Value);

    private static Gen<int[]> Partition(int total) =>
        Gen.Int[1, total].Array[1, 6]
            .Select(cuts => cuts.Append(0).Append(total).Distinct().Order().ToArray())
            .Select(cuts => cuts.Zip(cuts.Skip(1), (from, to) => to - from).ToArray());
}
