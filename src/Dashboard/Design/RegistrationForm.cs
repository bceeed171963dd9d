using System.Text.Json;

namespace Sequential.Dashboard;

/// <summary>Registers the fields as they stand, once they have been worked out afresh and restated.</summary>
internal sealed class RegistrationForm() : ConfirmedForm(Address, Role.Analyst)
{
    public const string Address = "/design/register";

    private const string Checked = "registration";

    public override IReadOnlyList<FormField> Fields => DesignFields.All;

    public override string Failure => "The study was not registered.";

    public override string Subject => "the registration";

    public override Link PageOf(PageRequest request) => DesignFields.AddressOf(request);

    public override Task<IResult> ShowAsync(PageRequest request) => DesignPageRoutes.ShowAsync(request);

    public override async Task<Outcome<DryRun>> CheckAsync(PageRequest request, CancellationToken cancellation)
    {
        var question = DesignFields.Read(request);
        var study = OptionFields.Read(request, RegistrationOptions.All);
        if (question.IsRefused || study.IsRefused)
        {
            return Refusal.Invalid([.. question.Refusal?.Problems ?? [], .. study.Refusal?.Problems ?? []]);
        }

        var solved = await DesignSolver.SolveAsync(request.Service<CalculatorLane>(), question.Value, cancellation);
        if (solved.IsRefused)
        {
            return solved.Refusal;
        }

        var name = request.Typed(DesignFields.Name) ?? "";
        if (await request.Service<StudyQueries>().StudyAsync(name, default, cancellation) is { Value: { } taken })
        {
            return NameIsTaken(taken.Name);
        }

        var registration = study.Value with { Design = solved.Value.Design };
        var registered = await RegisterAsync(request, registration, dryRun: true, cancellation);
        if (registered.IsRefused)
        {
            return registered.Refusal;
        }

        if (ReportFaults(request.Typed(DesignFields.Reports), registration).ToList() is [_, ..] unusable)
        {
            return Refusal.Invalid(unusable);
        }

        return new DryRun(
            $"Register {name}", DesignPage.Restated(registered.Value.Study, registration, solved.Value, question.Value))
        {
            Held = { [Checked] = JsonSerializer.Serialize(registration, SequentialJson.Options) },
        };
    }

    public override async Task<Outcome<FormResult>> StoreAsync(PageRequest request)
    {
        var registration = JsonSerializer.Deserialize<Registration>(request.Values[Checked], SequentialJson.Options) ?? new();

        // Someone may have taken the name since the dry run, and registering it again would edit their description.
        var rehearsed = await RegisterAsync(request, registration, dryRun: true, CancellationToken.None);
        if (rehearsed is { Value.Edited: true } or { Refusal.Kind: RefusalKind.Conflict })
        {
            return NameIsTaken(request.Typed(DesignFields.Name) ?? "");
        }

        return (await RegisterAsync(request, registration, dryRun: false, CancellationToken.None))
            .Select(done => FormResult.GoTo(Link.Study(done.Study.Name), "The study is registered."));
    }

    private static Task<Outcome<Registered>> RegisterAsync(
        PageRequest request, Registration registration, bool dryRun, CancellationToken cancellation) =>
        request.Service<StudyCommands>()
            .RegisterAsync(request.Typed(DesignFields.Name) ?? "", registration, request.Context.Caller(), dryRun, cancellation);

    private static Refusal NameIsTaken(string name) =>
        Refusal.Conflict(DesignFields.Name.Name, $"A study named {Text.Quote(name)} is already registered. Choose another name.");

    /// <summary>Why the study would refuse the reports that it is meant for. A unit or a window cannot be added later.</summary>
    private static IEnumerable<Problem> ReportFaults(string? reports, Registration registration)
    {
        var hasRates = registration.BaselineRates is [_, ..];
        if (reports is null)
        {
            if (hasRates || registration.RateUnit is not null)
            {
                yield return new(DesignFields.Reports.Name, "Rates apply only to doses, person-time or exposure. Choose one.");
            }

            yield break;
        }

        if (!hasRates)
        {
            yield return new(RegistrationOptions.BaselineRates.Name, "Without rates, no expected count can be worked out.");
        }

        if (reports == "exposed")
        {
            yield break;
        }

        var basis = Basis.Of(registration);
        if (basis.Unit is not { } unit)
        {
            yield return new(RegistrationOptions.RateUnit.Name, $"To use {reports}, give the unit of the rates.");
        }
        else if (reports == "doses" && unit.Of != Denominator.Doses && basis.Window is null)
        {
            yield return new(RegistrationOptions.RiskWindow.Name, "To use doses with a person-time rate, give a risk window.");
        }
        else if (reports != "doses" && unit.Of == Denominator.Doses)
        {
            yield return new(RegistrationOptions.RateUnit.Name, "A rate per dose cannot be applied to person-time.");
        }
    }
}
