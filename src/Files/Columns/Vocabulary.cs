using System.Text;
using System.Text.RegularExpressions;

namespace Sequential.Files;

/// <summary>Words that headers and labels use, in the field's main languages. They add to what the numbers show.</summary>
internal static partial class Vocabulary
{
    public static readonly string[] Week = Split(
        "week weeks wk w epiweek isoweek mmwrweek woche kw kalenderwoche meldewoche semaine semana se settimana vecka uge uke "
        + "viikko tydzien неделя 週 周");

    public static readonly string[] Month = Split("month months mon monat mois mes mese maand manad maned месяц 月");

    public static readonly string[] Quarter = Split("quarter qtr q quartal trimestre kwartaal kvartal");

    /// <summary>What a study is about, and so must not vary within one.</summary>
    public static readonly string[] Subject = Split(
        "product vaccine vaccines vax drug medicine medication treatment brand outcome event aesi ae diagnosis disease condition "
        + "reaction endpoint produkt impfstoff arzneimittel ereignis diagnose endpunkt produit vaccin medicament evenement "
        + "producto vacuna medicamento evento desenlace diagnostico vacina desfecho vaccino farmaco esito uitkomst");

    public static readonly string[] Total = Split(
        "all any both total totals subtotal sum overall combined pooled aggregate national nationwide gesamt insgesamt alle "
        + "summe tous toutes tout "
        + "ensemble todos todas ambos nacional totale tutti tutte totaal totalt samtliga alt razem ogolem "
        + "yhteensa всего итого 合計 合计 总计 總計 全体 計 전체 합계");

    public static readonly string[] Sexes = Split(
        "m f male female males females men women boys girls männer frauen männlich weiblich hommes femmes homme femme hombres "
        + "mujeres homens mulheres maschi femmine uomini donne mannen vrouwen");

    /// <summary>The words by which a header says when.</summary>
    public static readonly string[] Time =
    [
        .. Week, .. Month, .. Quarter,
        .. Split("period periods date day year yr time look datum tag jahr jour annee fecha dia ano periode periodo zeitraum"),
    ];

    private static readonly string[] CumulativeStarts = Split("cumul kumul acumul accumul ackumul akkumul running ytd накоп 累");

    public static bool SaysCumulative(IEnumerable<string> words) => words.Any(word =>
        word is "cum" or "kum" || Array.Exists(CumulativeStarts, start => word.StartsWith(start, StringComparison.Ordinal)));

    /// <summary>Without case or accents. <c>epiWeek</c> and <c>epi_week</c> are both two words.</summary>
    public static HashSet<string> WordsOf(string text) =>
    [
        .. Word().Matches(Marks().Replace(Text.Printable(text).Normalize(NormalizationForm.FormD), ""))
            .Select(word => Name.Fold(word.Value)),
    ];

    private static string[] Split(string words) => words.Split(' ');

    [GeneratedRegex(@"\p{Mn}")]
    private static partial Regex Marks();

    [GeneratedRegex(@"\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\p{Lo}+")]
    private static partial Regex Word();
}
