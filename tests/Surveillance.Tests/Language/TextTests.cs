namespace Sequential.Surveillance.Tests;

public sealed class TextTests
{
    [Theory]
    [InlineData("Guillain-Barré", " GUILLAIN-BARRE\u0301\t")]
    [InlineData("ΟΔΟΣ", "οδος")]
    [InlineData("New York", "New\u00A0York")]
    [InlineData("MMR/fever", "mmr/FEVER")]
    public void Names_are_equal_in_any_case_and_composition(string one, string other) =>
        Assert.Equal(Name.Parse(one), Name.Parse(other));

    [Fact]
    public void A_name_is_measured_in_composed_characters()
    {
        Assert.True(Name.TryParse(string.Concat(Enumerable.Repeat("e\u0301💉", 64)), out _, out _));
        Assert.False(Name.TryParse(new string('é', 129), out _, out _));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0x1B)]
    [InlineData(0x202E)]
    [InlineData(0xD800)]
    [InlineData(0xFFFE)]
    public void What_cannot_be_printed_is_refused_and_shown_harmlessly(int character)
    {
        Assert.False(Name.TryParse($"a{(char)character}b", out _, out var fault));
        Assert.Contains($"U+{character:X4}", fault);
        Assert.DoesNotContain((char)character, fault);
    }

    [Theory]
    [InlineData("2024-03-01", "2024-03-01T00:00:00Z")]
    [InlineData("2024-03-01T10:00+02:00", "2024-03-01T08:00:00Z")]
    [InlineData("2024-03-01 10:00:00", "2024-03-01T10:00:00Z")]
    [InlineData("2024-03-01T10:00:00.123456789Z", "2024-03-01T10:00:00.1234567Z")]
    public void Times_are_read_as_utc(string text, string utc) => Assert.Equal(utc, UtcTime.Format(UtcTime.Parse(text)!.Value));

    [Fact]
    public void A_printed_critical_value_is_rounded_up() => Assert.Equal("2.545178", Wording.CriticalValue(2.5451770001));

    [Fact]
    public void Printed_progress_is_rounded_down() =>
        Assert.Equal(["99%", "29%", "100%"], new[] { 19.95 / 20, 0.29, 1 }.Select(Wording.Percent));
}
