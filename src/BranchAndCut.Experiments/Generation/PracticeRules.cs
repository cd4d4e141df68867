using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Plants;

namespace BranchAndCut.Experiments.Generation;

/// <summary>Draws rules 24 to 26 round a schedule, which keeps them.</summary>
internal sealed class PracticeRules(Sampler draw, Mixing played, bool isTight)
{
    private readonly Movements moved = played.Moved;
    private readonly Network network = played.Moved.Network;

    public Instance AddTo(Instance plant)
    {
        // At least one of the three rules, each as often as the others.
        int rules = draw.Between(1, 7);
        var (lot, cost) = (draw.Between(20, 120), draw.Pick([0, 2, 2, 8]));
        if ((rules & 1) > 0)
            plant = plant with
            {
                Lines = [.. plant.Lines.Select((line, index) => WithOperations(line, index, lot, cost))],
            };
        if ((rules & 2) > 0)
            plant = plant with
            {
                Campaigns = [.. plant.Units.Where((_, index) => index == 0 || draw.Chance(50)).SelectMany(CampaignsOf)],
            };
        return (rules & 4) == 0
            ? plant
            : plant with
            {
                StorageTanks = [.. plant.StorageTanks.Select(tank => draw.Chance(15) ? WithSendSpec(tank) : tank)],
                ChargingTanks = [.. plant.ChargingTanks.Select(WithSendSpec)],
            };
    }

    private int Spare(int most) => isTight ? 0 : draw.Between(0, most);

    private Line WithOperations(Line line, int index, double lot, double startCost)
    {
        if (network.IsFeed(index))
            return line with { VolumeCost = draw.Chance(10) ? draw.Pick([-0.01, 0.01]) : 0 };
        var runs = Operations
            .Stretches(1, network.Periods, t => moved.Volume(index, t) > 0)
            .Where(run => run.Value)
            .Select(run =>
                (
                    run.Last,
                    Volumes: Enumerable.Range(run.First, run.Last - run.First + 1).Select(t => moved.Volume(index, t))
                )
            )
            .ToList();
        double least =
            Math.Floor(100 * runs.SelectMany(run => run.Volumes).Append(Math.Min(20, line.MaxRate / 4)).Min()) / 100;
        return least == 0
            ? line
            : line with
            {
                MinRate = least,
                MinLot = Math.Floor(
                    runs.Where(run => run.Last < network.Periods).Select(run => run.Volumes.Sum()).Append(lot).Min()
                ),
                StartCost = startCost,
                VolumeCost = draw.Pick([0, 0.005, 0.01]),
            };
    }

    private IEnumerable<Campaign> CampaignsOf(Unit unit)
    {
        int length = (int)Math.Ceiling((double)network.Periods / draw.Between(2, 5));
        foreach (int[] periods in Enumerable.Range(1, network.Periods).Chunk(length).Where(_ => draw.Chance(85)))
        {
            double[] rates = [.. periods.Select(t => moved.Inflow(unit.Name, t)).Where(rate => rate > 0)];
            if (rates.Length == 0)
                continue;
            double fed = Math.Round(rates.Sum(), 8);
            yield return new(unit.Name, periods[0], periods[^1])
            {
                MinRate = draw.Chance(70) ? Math.Max(0, Math.Floor(rates.Min()) - Spare(2)) : null,
                MaxRate = draw.Chance(70) ? Math.Ceiling(rates.Max()) + Spare(2) : null,
                Demand = draw.Pick([
                    null,
                    new VolumeRange(fed, fed),
                    new(Math.Floor(fed), double.PositiveInfinity),
                    new(0, Math.Ceiling(fed)),
                ]),
                Spec = SpecRound([.. periods.Select(t => played.Into(unit.Name, t)).OfType<double[]>()]),
            };
        }
    }

    private Tank WithSendSpec(Tank tank) =>
        tank with
        {
            Spec = draw.Chance(70) ? new Dictionary<string, Spec>() : tank.Spec,
            SendSpec = SpecRound([
                .. Enumerable
                    .Range(1, network.Periods)
                    .Where(t => moved.Outflow(tank.Name, t) > 0)
                    .Select(t => played.In(tank.Name, t)),
            ]),
        };

    /// <summary>Limits on the first component, and now and then on another.</summary>
    private Dictionary<string, Spec> SpecRound(List<double[]> blends) =>
        network
            .Instance.Components.Index()
            .Where(entry => blends.Count > 0 && (entry.Index == 0 || draw.Chance(20)))
            .ToDictionary(
                entry => entry.Item,
                entry => new Spec(
                    (Math.Floor(1000 * blends.Min(blend => blend[entry.Index])) - 5 - Spare(20)) / 1000,
                    (Math.Ceiling(1000 * blends.Max(blend => blend[entry.Index])) + 5 + Spare(20)) / 1000
                )
            );
}
