using BranchAndCut.Cuts;
using BranchAndCut.Modeling;
using BranchAndCut.Search;

namespace BranchAndCut.Settings;

/// <summary>A separator's resolved strategy and its counts, shared by all workers.</summary>
internal sealed class Family
{
    private const double DefaultViolation = 1e-4;

    private readonly Lock gate = new();
    private long calls,
        found,
        added,
        selected,
        nonzeros,
        solves,
        tightSolves;
    private double efficacies;

    public Family(int index, string name, bool definesModel, bool canList, FamilySettings own, SearchSettings settings)
    {
        Index = index;
        Name = name;
        DefinesModel = definesModel;
        CanList = canList;
        var given = settings.Families.GetValueOrDefault(Name) ?? new();
        Mode = given.Mode
            ?? (
                own.Mode == SeparationMode.Off
                    ? SeparationMode.Off
                    : settings.Separation ?? own.Mode ?? SeparationMode.Dynamic
            );
        MaxDepth = given.MaxDepth ?? own.MaxDepth ?? int.MaxValue;
        Frequency = Math.Max(1, given.Frequency ?? own.Frequency ?? 1);
        RootRounds = given.RootRounds ?? own.RootRounds ?? 100;
        Rounds = given.Rounds ?? own.Rounds ?? (DefinesModel ? 20 : 1);
        CutsPerRound = given.CutsPerRound ?? own.CutsPerRound ?? (DefinesModel ? int.MaxValue : 100);
        MinViolation = Math.Max(
            Tolerances.DefiningViolation,
            given.MinViolation ?? own.MinViolation ?? DefaultViolation
        );
    }

    public int Index { get; }

    public string Name { get; }

    public bool DefinesModel { get; }

    public bool CanList { get; }

    public SeparationMode Mode { get; }

    public int MaxDepth { get; }

    public int Frequency { get; }

    public int RootRounds { get; }

    public int Rounds { get; }

    public int CutsPerRound { get; }

    public double MinViolation { get; }

    public bool IsListed => Mode == SeparationMode.Static && CanList;

    public bool IsSeparated => Mode != SeparationMode.Off && !IsListed;

    public bool EntersInTree => Mode == SeparationMode.Dynamic || DefinesModel;

    public bool IsDue(int depth, int round) =>
        IsSeparated
        && (
            depth == 0
                ? round < RootRounds
                : EntersInTree && round < Rounds && depth <= MaxDepth && depth % Frequency == 0
        );

    public void CountCall(int rowsFound)
    {
        Interlocked.Increment(ref calls);
        Interlocked.Add(ref found, rowsFound);
    }

    public void CountAdded(int rows) => Interlocked.Add(ref added, rows);

    public void CountSelected(double efficacy, int terms)
    {
        lock (gate)
        {
            selected++;
            efficacies += efficacy;
            nonzeros += terms;
        }
    }

    public void CountStay(int solvesStayed, int solvesTight)
    {
        Interlocked.Add(ref solves, solvesStayed);
        Interlocked.Add(ref tightSolves, solvesTight);
    }

    public (long Selected, double Efficacy, long Nonzeros, long Solves, long TightSolves) Totals =>
        (selected, efficacies, nonzeros, solves, tightSolves);
    public long Calls => calls;
    public long Found => found;
    public long Added => added;
}
