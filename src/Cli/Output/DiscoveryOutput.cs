namespace Sequential.Cli;

/// <summary>Prints families: for people their discoveries and signals, and in CSV every study and control.</summary>
internal static class DiscoveryOutput
{
    /// <summary>People see at least the top of each list, even if nothing stands out.</summary>
    private const int AlwaysShown = 10;

    private static readonly Table<(Family Family, RankedStudy Study)> Studies = new()
    {
        { null, "family", row => row.Family.Name },
        { "Study", "study", row => row.Study.Study },
        { null, "negative_control", row => row.Study.QValue is null },
        { "Status", "status", row => row.Study.Status.Word() },
        { StudyColumns.Counts, row => (row.Study.Observed, row.Study.Controls, row.Study.Expected) },
        { null, "observed", row => row.Study.Observed },
        { null, "expected", row => row.Study.Expected },
        { "RR", "rr", row => row.Study.Rr, "F2" },
        { "p", null, row => NetworkWording.Chance(row.Study.PValue), "" },
        { "Calibrated p", null, row => NetworkWording.Chance(row.Study.CalibratedPValue), "" },
        { "q", null, row => NetworkWording.Chance(row.Study.QValue), "" },
        { null, "p_value", row => row.Study.PValue },
        { null, "calibrated_p_value", row => row.Study.CalibratedPValue },
        { null, "q_value", row => row.Study.QValue },
        { "Discovery", "discovery", row => row.Study.Discovery },
        { null, "dispersion_warning", row => row.Study.DispersionWarning },
        { null, "labelled_after_data", row => row.Study.LabelledAfterData },
        { null, "not_calibrated", row => row.Study.NotCalibrated },
        { "Note", null, row => row.Study.Notes() },
    };

    public static void Print(DiscoveryList list, Format format)
    {
        if (format == Format.Json)
        {
            Formats.PrintJson(list);
            return;
        }

        if (format == Format.Csv)
        {
            Studies.Print(
                [.. list.Families.SelectMany(one => one.Studies.Concat(one.Controls), (one, study) => (one, study))], format);
            return;
        }

        foreach (var family in list.Families)
        {
            Console.WriteLine($"{Summary(family)}\n");
            var shown =
                family.Studies.Where((study, rank) => rank < AlwaysShown || study.Discovery || study.Signal is not null).ToList();
            if (shown.Count > 0)
            {
                Studies.Print(shown.ConvertAll(study => (family, study)), format);
                var more = family.Studies.Count - shown.Count;
                Console.WriteLine(more > 0 ? $"--csv also lists the other {Wording.Count(more, "study", "studies")}.\n" : "");
            }
        }

        Console.WriteLine(list.Families.Count == 0 ? "No studies." : $"{list.Guarantee}\n{Signal.Caveat}");
    }

    public static string Summary(Family family) =>
        $"{Text.Printable(family.Title())}: {family.Tally()}\n{family.Calibration.Summary}";
}
