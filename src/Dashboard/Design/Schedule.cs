namespace Sequential.Dashboard;

/// <summary>How often data arrive, as times a year.</summary>
internal enum Schedule
{
    Quarterly = 4,
    Monthly = 12,
    Weekly = 52,
    Daily = 365,
}
