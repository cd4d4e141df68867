using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Schedules;

namespace BranchAndCut.Crude.Verifying;

/// <summary>
/// The verifier's own account of true mixing. It follows each lot (a named crude, or a stock or cargo with no
/// name) through the tanks by volume, where the solver follows qualities.
/// </summary>
internal sealed class Lots
{
    private readonly Ledger books;
    private readonly List<CrudeGrade> lots;
    private readonly Dictionary<string, int> unnamed = [];
    private readonly ILookup<(string, int), Flow> inflows;

    /// <summary>
    /// Each tank's shares of the lots, after it has mixed in each period. Null while it has no quality.
    /// </summary>
    private readonly Dictionary<string, double[]?[]> shares = [];

    public Lots(Ledger books)
    {
        this.books = books;
        var instance = books.Instance;
        lots = [.. instance.Crudes];
        void AddUnnamed(string owner, IReadOnlyDictionary<string, double> quality)
        {
            unnamed[owner] = lots.Count;
            lots.Add(new CrudeGrade("") { Quality = quality });
        }
        foreach (var vessel in instance.Vessels.Where(vessel => vessel.Parcels.Count == 0))
            AddUnnamed(vessel.Name, vessel.Quality);
        foreach (
            var tank in instance.Tanks.Where(tank =>
                tank.Contents.Count == 0 && (tank.Initial > 0 || instance.Format == 1)
            )
        )
            AddUnnamed(tank.Name, tank.Quality);
        // A stock that was measured is a lot of its own, with its crudes' shares and margin.
        foreach (var tank in instance.Tanks.Where(tank => tank is { Measured.Count: > 0, Initial: > 0 }))
        {
            double MeanOf(Func<CrudeGrade, double> value) =>
                instance.Crudes.Sum(crude => tank.Contents.GetValueOrDefault(crude.Name) * value(crude)) / tank.Initial;
            var quality = tank.Contents.ToDictionary(entry => entry.Key, entry => entry.Value / tank.Initial);
            foreach (string key in instance.Components)
                quality[key] = tank.Measured.TryGetValue(key, out double value)
                    ? value
                    : MeanOf(crude => crude.Quality[key]);
            AddUnnamed(tank.Name, quality);
            lots[^1] = lots[^1] with { Margin = MeanOf(crude => crude.Margin) };
        }
        inflows = books.Schedule.Flows.Where(flow => flow.Volume > 0).ToLookup(flow => (flow.To, flow.Period));

        foreach (var tank in instance.Tanks)
        {
            shares[tank.Name] = new double[]?[books.Periods + 1];
            shares[tank.Name][0] =
                unnamed.TryGetValue(tank.Name, out int own) ? Pure(own)
                : tank.Initial > 0 ? [.. lots.Select(lot => tank.Contents.GetValueOrDefault(lot.Name) / tank.Initial)]
                : null;
        }
        var mixed = new HashSet<string>();
        for (int t = 1; t <= books.Periods; t++)
        {
            mixed.Clear();
            foreach (var tank in instance.Tanks)
                Mix(tank.Name, t, mixed);
        }
    }

    /// <summary>Each lot's value of a component, or its share of a crude.</summary>
    public double[] Values(string key) =>
        [
            .. lots.Select(lot =>
                lot.Quality.TryGetValue(key, out double value) ? value
                : lot.Name == key ? 1
                : 0
            ),
        ];

    public double[] Margins => [.. lots.Select(lot => lot.Margin)];

    /// <summary>The mean of the lots' values in a tank; NaN if it has never held anything.</summary>
    public double In(string tank, int period, double[] values) => Mean(shares[tank][period], values);

    public double On(Flow flow, double[] values) => Mean(SharesOn(flow), values);

    public IEnumerable<Flow> Into(string name, int period) => inflows[(name, period)];

    private static double Mean(double[]? weights, double[] values)
    {
        if (weights is null)
            return double.NaN;
        double sum = 0;
        for (int lot = 0; lot < values.Length; lot++)
            sum += weights[lot] * values[lot];
        return sum;
    }

    private double[] Pure(int lot) => [.. lots.Select((_, other) => other == lot ? 1.0 : 0)];

    private double[]? SharesOn(Flow flow)
    {
        if (shares.TryGetValue(flow.From, out var byPeriod))
            return byPeriod[flow.Period];
        if (unnamed.TryGetValue(flow.From, out int lot))
            return Pure(lot);
        string crude = books
            .Instance.Vessels.First(vessel => vessel.Name == flow.From)
            .Parcels[(flow.Parcel ?? 1) - 1]
            .Crude;
        return Pure(lots.FindIndex(other => other.Name == crude));
    }

    /// <summary>Senders mix first. A loop breaks another rule, and is cut where it closes.</summary>
    private void Mix(string tank, int period, HashSet<string> mixed)
    {
        if (!shares.TryGetValue(tank, out var byPeriod) || !mixed.Add(tank))
            return;
        double[]? before = byPeriod[period] = byPeriod[period - 1];
        if (!inflows.Contains((tank, period)))
            return;

        double held = Math.Max(0, books.Levels(tank)[period - 1]);
        double[] volumes = before is null ? new double[lots.Count] : Array.ConvertAll(before, share => share * held);
        foreach (var flow in Into(tank, period))
        {
            Mix(flow.From, period, mixed);
            double[] added = SharesOn(flow) ?? [];
            for (int lot = 0; lot < added.Length; lot++)
                volumes[lot] += flow.Volume * added[lot];
        }
        double total = volumes.Sum();
        if (total > 0)
            byPeriod[period] = Array.ConvertAll(volumes, volume => volume / total);
    }
}
