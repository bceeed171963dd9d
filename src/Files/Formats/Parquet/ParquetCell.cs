using System.Globalization;
using System.Numerics;
using ParquetSharp;

namespace Sequential.Files;

/// <summary>A stored value as the text that the same table would have in another format.</summary>
internal readonly record struct ParquetCell(CellKind Kind, string Text)
{
    private const int JulianDayOf1970 = 2_440_588;

    public static ParquetCell Null { get; } = new(CellKind.Text, "");

    public static ParquetCell Error(string reason) => new(CellKind.Error, reason);

    public static ParquetCell Truth(bool truth) => new(CellKind.Text, truth ? "true" : "false");

    public static ParquetCell Number<T>(T number)
        where T : IFormattable => new(CellKind.Number, number.ToString(null, CultureInfo.InvariantCulture));

    public static ParquetCell Decimal(BigInteger unscaled, int scale)
    {
        if (scale is < 0 or > 76)
        {
            return Error("The number has too many decimals.");
        }

        var digits = BigInteger.Abs(unscaled).ToString(CultureInfo.InvariantCulture).PadLeft(scale + 1, '0');
        var number = scale == 0 ? digits : digits.Insert(digits.Length - scale, ".");
        return new(CellKind.Number, unscaled.Sign < 0 ? "-" + number : number);
    }

    public static ParquetCell Time(long since1970, TimeUnit unit) => Time(unit switch
    {
        TimeUnit.Millis => (Int128)since1970 * TimeSpan.TicksPerMillisecond,
        TimeUnit.Micros => (Int128)since1970 * TimeSpan.TicksPerMicrosecond,
        _ => since1970 / TimeSpan.NanosecondsPerTick,
    });

    /// <summary>As Spark and Impala write a time: the nanoseconds of a day, and then its Julian number.</summary>
    public static ParquetCell JulianTime(Int96 time)
    {
        var nanoseconds = ((long)time.B << 32) | (uint)time.A;
        return Time((((Int128)time.C - JulianDayOf1970) * TimeSpan.TicksPerDay) + (nanoseconds / TimeSpan.NanosecondsPerTick));
    }

    /// <remarks>It is text, not a spreadsheet's date, so a time that a zone has moved off midnight is no period.</remarks>
    public static ParquetCell Time(Int128 ticksSince1970)
    {
        var ticks = DateTime.UnixEpoch.Ticks + ticksSince1970;
        if (ticks < 0 || ticks > DateTime.MaxValue.Ticks)
        {
            return Error("The date is infinite, or outside the years 1 to 9999.");
        }

        var time = new DateTime((long)ticks);
        return new(CellKind.Text, time.ToString(time.TimeOfDay.Ticks == 0 ? "yyyy-MM-dd" : "s", CultureInfo.InvariantCulture));
    }
}
