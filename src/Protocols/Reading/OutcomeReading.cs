namespace Sequential.Protocols;

/// <summary>Reads one entry of <c>outcomes</c>.</summary>
internal static class OutcomeReading
{
    /// <summary>Stands in for a window that was refused, so that the rest of the file is still checked.</summary>
    private static readonly RiskWindow Unread = new(0, 0);

    public static ProtocolOutcome Read(string name, Value value, IReadOnlyList<string> products)
    {
        var section = value.AsSection(Keys.OfOutcome);
        var settings = section[Keys.Settings]?.AsList().Select(setting => setting.AsWord<CareSetting>()).OfType<CareSetting>();
        return new()
        {
            Name = name,
            Place = value.Place,
            Title = ProtocolFile.ReadTitle(section),
            RiskWindow = section[Keys.RiskWindow]?.As(ParseRiskWindow, RiskWindow.Fault) ?? Unread,
            ControlWindows = ReadControlWindows(section[Keys.OwnControlWindow]),
            NegativeControl = section[Keys.NegativeControl]?.AsTruth() ?? false,
            Products = ProductReading.ReadNames(section[Keys.OwnProducts], products),
            Codes = CodeReading.Read(section),
            Settings = [.. settings?.Distinct() ?? []],
            CleanWindow = section[Keys.CleanWindow]?.As(ParseCleanWindow, "Must be a number of days, up to 36500, or ever."),
            Design = DesignKeys.Read(section[Keys.Design]),
        };
    }

    private static RiskWindow? ParseRiskWindow(string text) =>
        RiskWindow.Parse(text.Replace("..", "-", StringComparison.Ordinal));

    private static CleanWindow? ParseCleanWindow(string text)
    {
        if (text.Equals("ever", StringComparison.OrdinalIgnoreCase))
        {
            return CleanWindow.Ever;
        }

        return Number.ParseWhole(text) is >= 0 and <= 36_500 and var days ? new(days) : null;
    }

    private static Dictionary<ComparatorKind, ControlWindow> ReadControlWindows(Value? value)
    {
        Dictionary<ComparatorKind, ControlWindow> windows = [];
        if (value is { IsMapping: true })
        {
            var section = value.AsSection(Keys.OfControlWindows);
            Add(ComparatorKind.Self, ComparatorReading.ReadWindow(section[Keys.SelfWindow]));
            Add(ComparatorKind.Concurrent, ComparatorReading.ReadWindow(section[Keys.ConcurrentWindow]));
        }
        else
        {
            var shared = ComparatorReading.ReadWindow(value);
            Add(ComparatorKind.Self, shared);
            Add(ComparatorKind.Concurrent, shared);
        }

        return windows;

        void Add(ComparatorKind kind, ControlWindow? window)
        {
            if (window is not null)
            {
                windows[kind] = window;
            }
        }
    }
}
