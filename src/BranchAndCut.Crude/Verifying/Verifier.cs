using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Verifying;

namespace BranchAndCut.Crude.Schedules;

/// <summary>A broken rule.</summary>
/// <param name="Rule">The rule's number in the model, from 1 to 26; 0 if the schedule does not fit the
/// instance.</param>
/// <param name="Message">The place and the cause.</param>
public sealed record Violation(int Rule, string Message)
{
    /// <summary>The period by which it is broken; 0 if only the whole horizon shows it.</summary>
    internal int Period { get; init; }

    /// <summary>What breaks it and by how much, if the schedule fits the instance.</summary>
    internal Excess Excess { get; init; }
}

/// <summary>By how much an object passes a limit, in that limit's own unit.</summary>
internal readonly record struct Excess(string Subject, double Amount)
{
    /// <summary>The component or crude, for a spec.</summary>
    public string? Key { get; init; }

    /// <summary>The first period of a limit that spans several.</summary>
    public int? First { get; init; }

    public static Excess Outside(string subject, double value, double least, double? most) =>
        new(subject, Math.Max(least - value, value - most ?? double.NegativeInfinity));
}

/// <summary>What the verifier found.</summary>
/// <param name="Violations">The broken rules; empty if the schedule is valid.</param>
/// <param name="Costs">The recomputed cost; null if the schedule does not fit the instance.</param>
/// <param name="OffSpec">The breaches under true mixing. They are violations only under exact blending.</param>
public sealed record Verification(IReadOnlyList<Violation> Violations, Costs? Costs, IReadOnlyList<OffSpec> OffSpec);

/// <summary>
/// Checks a schedule against the rules by arithmetic. It shares only the records of instances and schedules with
/// the solver: it has its own index, tolerances and account of mixing.
/// </summary>
public sealed class Verifier
{
    /// <summary>Stated costs may have been printed to six digits.</summary>
    private const double PrintedShare = 1e-5,
        PrintedZero = 1e-12;

    private Verifier() { }

    /// <summary>
    /// Checks all rules and recomputes the cost: under linear blending in format 1, and under true mixing in format
    /// 2.
    /// </summary>
    /// <exception cref="InvalidInputException">The instance is not valid.</exception>
    public static Verification Check(Instance instance, Schedule schedule) =>
        Check(instance, schedule, instance.Format > 1 ? Blending.Exact : Blending.Linear);

    /// <summary>Checks all rules and recomputes the cost.</summary>
    /// <exception cref="InvalidInputException">The instance is not valid.</exception>
    public static Verification Check(Instance instance, Schedule schedule, Blending blending = Blending.Linear)
    {
        InstanceValidator.ThrowIfInvalid(instance);
        return CheckValid(instance, schedule, blending);
    }

    /// <summary>For an instance that is known to make sense.</summary>
    internal static Verification CheckValid(Instance instance, Schedule schedule, Blending blending)
    {
        instance = instance.WithinHorizon();
        var misfits = ShapeChecks.Check(instance, schedule);
        if (misfits.Count > 0)
            return new(misfits, null, []);

        var books = new Ledger(instance, schedule);
        VesselChecks.Check(books);
        TankChecks.Check(books);
        LineChecks.Check(books);
        UnitChecks.Check(books);

        var lots = new Lots(books);
        var specs = new SpecChecks(books, lots);
        if (blending == Blending.Linear || instance.Format == 1)
            specs.CheckStated();
        var offSpec = specs.TrueBreaches();
        foreach (var (rule, breach) in blending == Blending.Exact ? offSpec : [])
            books.Fail(
                rule,
                breach.Period,
                new(breach.Tank, Math.Abs(breach.Quality - breach.Limit)) { Key = breach.Component },
                $"under true mixing, {OffSpec.Describe([breach], instance.Calendar)[0]}"
            );
        return new(books.Violations, CostSheet.Of(books, lots, blending), offSpec.ConvertAll(entry => entry.Breach));
    }

    /// <summary>
    /// Compares the figures that a result states with the recomputed ones. The margin may be stated as a cost or as
    /// what it earns.
    /// </summary>
    internal static IEnumerable<Violation> CheckStatedCosts(Costs actual, double? objective, Costs? stated)
    {
        var parts = actual.Parts(all: true);
        if (stated is not null && stated.Margin * actual.Margin < 0)
            stated = stated with { Margin = -stated.Margin };
        var figures = (stated?.Parts(all: true) ?? [])
            .Zip(parts, (given, part) => (Name: part.Name + " cost", Stated: given.Value, Actual: part.Value))
            .Prepend((Name: "objective", Stated: objective ?? actual.Total, Actual: actual.Total));
        double allowed = PrintedShare * parts.Sum(part => Math.Abs(part.Value)) + PrintedZero;
        return figures
            .Where(figure => Math.Abs(figure.Stated - figure.Actual) > allowed)
            .Select(figure => new Violation(
                0,
                Invariant($"the stated {figure.Name} is {figure.Stated:G9}, but the schedule's is {figure.Actual:G9}")
            ));
    }
}
