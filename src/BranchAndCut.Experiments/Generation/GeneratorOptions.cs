using BranchAndCut.Crude.Files;
using BranchAndCut.Crude.Instances;

namespace BranchAndCut.Experiments.Generation;

/// <summary>The class of plant to draw. Null leaves a choice to the seed.</summary>
internal sealed record GeneratorOptions(int ChargingTanks, int Units, int Periods, int Seed)
{
    public int? StorageTanks { get; init; }

    public int? Components { get; init; }

    /// <summary>The tiers of tanks, for a plant that may use every rule.</summary>
    public int? Tiers { get; init; }

    /// <summary>With tiers: whether the units run on exact shares of crudes.</summary>
    public bool? Recipes { get; init; }

    /// <summary>With tiers: whether to add the rules of operating practice, 24 to 26.</summary>
    public bool Practice { get; init; }

    /// <summary>Whether every charging tank can feed every unit.</summary>
    public bool? FullyConnected { get; init; }

    /// <summary>
    /// Tank sizes and top feed rates only just allow the built-in schedule. Wrong cuts show most readily there.
    /// </summary>
    public bool Tight { get; init; }

    public static string[] ComponentNames(int count) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(k =>
                    k switch
                    {
                        0 => "sulfur",
                        1 => "nitrogen",
                        _ => $"component{k + 1}",
                    }
                ),
        ];

    public void Check()
    {
        var faults = new Faults("generate");
        void Range(string name, int? value, int least, int most)
        {
            if (value < least || value > most)
                faults.Add(name, $"{value} must lie between {least} and {most}");
        }
        Range("--charging-tanks", ChargingTanks, 2, 40);
        Range("--units", Units, 1, 39);
        Range("--periods", Periods, 1, Shapes.MaxPeriods);
        Range("--storage-tanks", StorageTanks, 1, 40);
        Range("--components", Components, 0, 8);
        Range("--tiers", Tiers, 1, 4);
        if (Recipes is not null && Tiers is null)
            faults.Add("--recipes", $"only a plant with --tiers has recipes");
        if (Practice && Tiers is null)
            faults.Add("--practice", $"only a plant with --tiers has these rules");
        if (Tiers == 1 && StorageTanks is not null)
            faults.Add("--storage-tanks", $"a plant of one tier has none");
        if (Units >= ChargingTanks)
            faults.Add(
                "--units",
                $"{Units} units need more than {ChargingTanks} charging tanks, so that one can be refilled while the others feed"
            );
        faults.ThrowIfAny();
    }
}
