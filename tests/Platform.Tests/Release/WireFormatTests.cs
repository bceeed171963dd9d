using System.Text;
using System.Text.RegularExpressions;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Serialization;

namespace Sequential.Platform.Tests;

public sealed class WireFormatTests
{
    /// <summary>In a rolling upgrade, silos of two releases call each other.</summary>
    [Fact]
    public void What_the_first_release_sent_is_read_and_is_sent_under_the_same_names()
    {
        using var services = new ServiceCollection().AddWireFormat().BuildServiceProvider();
        var serializer = services.GetRequiredService<Serializer>();
        var sent = File.ReadAllLines(Path.Combine(AppContext.BaseDirectory, "fixtures", "wire-v1.txt"))
            .Select(Convert.FromBase64String).ToList();

        var read = sent.ConvertAll(bytes => serializer.Deserialize<object>(bytes)!);

        Assert.Equal(
            [
                typeof(Call), typeof(Solution), typeof(Outcome<Registered>), typeof(Outcome<Submitted>), typeof(Outcome<Study>),
                typeof(Outcome<Solution>), typeof(Submission),
            ],
            read.Select(value => value.GetType()));
        Assert.Equal(new Call("ana", Guid.AllBitsSet, DryRun: true), read[0]);
        Assert.Equal(Refusal.UnknownStudy("s").Problems, ((Outcome<Study>)read[4]).Refusal?.Problems);
        Assert.All(sent.Zip(read), pair => Assert.Equal(NameIn(pair.First), NameIn(serializer.SerializeToArray(pair.Second))));
    }

    [Fact]
    public void So_is_what_the_second_release_sent()
    {
        using var services = new ServiceCollection().AddWireFormat().BuildServiceProvider();
        var serializer = services.GetRequiredService<Serializer>();
        var sent = File.ReadAllLines(Path.Combine(AppContext.BaseDirectory, "fixtures", "0.2.0", "wire.txt"))
            .Select(Convert.FromBase64String).ToList();

        var read = sent.ConvertAll(bytes => serializer.Deserialize<object>(bytes)!);

        Assert.Equal(
            [typeof(Call), typeof(Registration), typeof(Withdrawal), typeof(Amendment), typeof(Outcome<Corrected>)],
            read.Select(value => value.GetType()));
        Assert.Equal("import-1", ((Call)read[0]).Import?.Submission);
        Assert.Equal("1-21", ((Registration)read[1]).RiskWindow);
        Assert.Equal(new Withdrawal { Version = 2, Period = "1", Reason = "Typo" }, read[2]);
        Assert.All(sent.Zip(read), pair => Assert.Equal(NameIn(pair.First), NameIn(serializer.SerializeToArray(pair.Second))));
    }

    private static string NameIn(byte[] message) =>
        Regex.Match(Encoding.Latin1.GetString(message), @"Sequential\.[\w.,`\[\]]*Contracts").Value;
}
