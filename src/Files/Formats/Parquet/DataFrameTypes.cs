using System.Globalization;
using System.Text.Json;
using Apache.Arrow.Types;
using ParquetSharp;
using ParquetSharp.IO;

namespace Sequential.Files;

/// <summary>
/// Periods and durations, which pandas, R and Polars store as bare whole numbers. Only the file's metadata says what they are.
/// </summary>
internal sealed class DataFrameTypes
{
    private const string Duration =
        "The column holds durations, which are stored in seconds or parts of them. Save it as a plain number of days.";

    /// <summary>What pandas stores for a missing period.</summary>
    private const long NotATime = long.MinValue;

    private readonly Dictionary<string, string> _frequencies = [];
    private readonly HashSet<string> _durations = [];

    public static DataFrameTypes Of(ParquetFileReader reader, RandomAccessFile file)
    {
        var types = new DataFrameTypes();
        var metadata = reader.FileMetaData.KeyValueMetadata;
        if (metadata.TryGetValue("pandas", out var json))
        {
            types.AddFromPandas(json);
        }

        if (metadata.ContainsKey("ARROW:schema"))
        {
            types.AddFromArrow(file);
        }

        return types;
    }

    /// <param name="ordinal">How many periods it comes after the one that holds 1 January 1970.</param>
    /// <param name="frequency">As pandas names it.</param>
    public static ParquetCell Period(long ordinal, string frequency)
    {
        if (ordinal == NotATime)
        {
            return ParquetCell.Null;
        }

        try
        {
            return PeriodText(checked((int)ordinal), frequency) is { } period
                ? new(CellKind.Text, period)
                : ParquetCell.Error($"The column holds pandas periods of the frequency {Text.Quote(frequency)}, which has no "
                    + "one spelling here. Save them as dates, with .dt.start_time.");
        }
        catch (Exception outside) when (outside is OverflowException or ArgumentOutOfRangeException)
        {
            return ParquetCell.Error("The period is outside the years 1 to 9999.");
        }
    }

    public string? FrequencyOf(string column) => _frequencies.GetValueOrDefault(column);

    public string? FaultOf(string column) => _durations.Contains(column) ? Duration : null;

    private static string? PeriodText(int ordinal, string frequency)
    {
        var start = DateTime.UnixEpoch;
        switch (frequency)
        {
            case "D":
                return start.AddDays(ordinal).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);
            case "W-SUN":
                // Weeks alone are numbered from 1. 1 January 1970 was the Thursday of the first.
                var thursday = start.AddDays(7.0 * (ordinal - 1.0));
                return FormattableString.Invariant($"{thursday:yyyy}-W{ISOWeek.GetWeekOfYear(thursday)}");
            case "M" or "ME":
                return start.AddMonths(ordinal).ToString("yyyy-MM", CultureInfo.InvariantCulture);
            case "Q-DEC" or "QE-DEC":
                var first = start.AddMonths(checked(3 * ordinal));
                return FormattableString.Invariant($"{first:yyyy}-Q{(first.Month + 2) / 3}");
            case "Y-DEC" or "YE-DEC" or "A-DEC":
                return start.AddYears(ordinal).ToString("yyyy", CultureInfo.InvariantCulture);
            default:
                return null;
        }
    }

    private void AddFromPandas(string json)
    {
        using var frame = JsonDocument.Parse(json);
        if (!frame.RootElement.TryGetProperty("columns", out var columns))
        {
            return;
        }

        foreach (var column in columns.EnumerateArray())
        {
            var name = Member(column, "field_name") ?? Member(column, "name") ?? "";
            var type = Member(column, "numpy_type") ?? "";
            if (type.StartsWith("period[", StringComparison.Ordinal))
            {
                _frequencies[name] = type["period[".Length..].TrimEnd(']');
            }
            else if (type.StartsWith("timedelta", StringComparison.Ordinal))
            {
                _durations.Add(name);
            }
        }
    }

    private void AddFromArrow(RandomAccessFile file)
    {
        using var reader = new ParquetSharp.Arrow.FileReader(file);
        var schema = reader.ParquetReader.FileMetaData.Schema;
        var wholeNumbers = Enumerable.Range(0, schema.NumColumns)
            .Where(leaf => schema.Column(leaf).PhysicalType == PhysicalType.Int64);
        foreach (var field in wholeNumbers.Select(leaf => reader.SchemaManifest.GetColumnField(leaf).Field))
        {
            if (field.DataType is DurationType)
            {
                _durations.Add(field.Name);
            }
            else if (field.Metadata?.GetValueOrDefault("ARROW:extension:name") == "pandas.period")
            {
                using var extension = JsonDocument.Parse(field.Metadata["ARROW:extension:metadata"]);
                _frequencies[field.Name] = Member(extension.RootElement, "freq") ?? "";
            }
        }
    }

    private static string? Member(JsonElement json, string name) =>
        json.TryGetProperty(name, out var value) && value.ValueKind == JsonValueKind.String ? value.GetString() : null;
}
