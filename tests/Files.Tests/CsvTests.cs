namespace Sequential.Files.Tests;

public sealed class CsvTests
{
    [Fact]
    public void Csv_keeps_text_from_becoming_a_formula_and_numbers_as_numbers() => Assert.Equal(
        "'=1+1,\"'@a,b\",' -x,\"say \"\"hi\"\"\",\"a;=b\",-1.5,,true", Csv.Line(
            "=1+1", "@a,b", " -x", "say \"hi\"", "a;=b", -1.5, null, true));
}
