using System.Text.Json;

namespace Sequential.Surveillance.Tests;

public sealed class StudyListingTests
{
    [Fact]
    public void A_study_shows_every_member_of_its_listing()
    {
        var listing = new Scenario(new Design(20)).State.ToListing();

        Assert.All(typeof(StudyListing).GetProperties().Where(member => member.PropertyType != typeof(FigureInputs)), member =>
        {
            var marked = listing with { };
            var mark = Mark(Nullable.GetUnderlyingType(member.PropertyType) ?? member.PropertyType);
            member.SetValue(marked, mark);
            Assert.Equal(mark, typeof(Study).GetProperty(member.Name)!.GetValue(marked.ToStudy()));
        });
    }

    [Fact]
    public void A_study_shows_every_input_of_its_figures()
    {
        var listing = new Scenario(new Design(20)).State.ToListing();

        Assert.All(typeof(FigureInputs).GetProperties(), member =>
        {
            var inputs = new FigureInputs { Evidence = 0 };
            var mark = Mark(Nullable.GetUnderlyingType(member.PropertyType) ?? member.PropertyType);
            member.SetValue(inputs, mark);
            var study = (listing with { FigureInputs = inputs }).ToStudy();
            Assert.Equal(mark, typeof(Study).GetProperty(member.Name)!.GetValue(study));
        });
    }

    [Fact]
    public void A_figure_that_is_worked_out_on_reading_is_not_stored()
    {
        var study = new Scenario(new Design(20));
        study.Submit(Of(1, 9, 2));

        var stored = JsonSerializer.SerializeToElement(study.State.ToListing(), StrictJson.Stored);
        var read = Readings.Fill(stored.Deserialize<StudyListing>(SequentialJson.Options)!.ToStudy(), new());

        Assert.False(stored.TryGetProperty("excess", out _) || stored.TryGetProperty("pValue", out _));
        Assert.Equal(7, read.Excess?.Events);
        Assert.InRange(read.PValue!.Value, 1e-5, 1e-2);
    }

    /// <summary>A value that no member has by default.</summary>
    private static object Mark(Type type) => type switch
    {
        { IsEnum: true } => Enum.ToObject(type, 1),
        { IsInterface: true } => Array.CreateInstance(type.GenericTypeArguments[0], 1),
        _ when type.IsAssignableTo(typeof(IConvertible)) => Convert.ChangeType(7, type, null),
        _ when type == typeof(DateOnly) => DateOnly.MaxValue,
        _ => System.Runtime.CompilerServices.RuntimeHelpers.GetUninitializedObject(type),
    };
}
