namespace BranchAndCut.Crude.Schedules;

/// <summary>A tank whose true mixture breaks its spec.</summary>
/// <param name="Tank">The tank.</param>
/// <param name="Component">The component.</param>
/// <param name="Period">The period.</param>
/// <param name="Quality">The mixture's value.</param>
/// <param name="Limit">The limit that it breaks.</param>
/// <param name="ShareOfWidth">The excess, as a share of the spec's width.</param>
public sealed record OffSpec(
    string Tank,
    string Component,
    int Period,
    double Quality,
    double Limit,
    double ShareOfWidth
)
{
    /// <summary>The breach in words.</summary>
    public override string ToString() => InWords(Period);

    /// <summary>The breaches in words, one line for each stretch of periods with the same mixture.</summary>
    internal static List<string> Describe(IReadOnlyList<OffSpec> breaches)
    {
        var lines = new List<string>();
        for (int i = 0, length; i < breaches.Count; i += length)
        {
            var first = breaches[i];
            length = 1;
            while (i + length < breaches.Count && breaches[i + length] == first with { Period = first.Period + length })
                length++;
            lines.Add(first.InWords(first.Period + length - 1));
        }
        return lines;
    }

    private string InWords(int last) =>
        Invariant(
            $"{Tank} in {Replanning.Span(Period, last)}: {Component} is {Quality:G5}, {(Quality > Limit ? "above" : "below")} the limit {Limit:G5} by {ShareOfWidth:0.0#%} of the spec's width"
        );
}

/// <summary>Simulates perfect mixing: in each period a tank first receives and mixes, then sends.</summary>
internal sealed class Mixing
{
    /// <summary>The share of a spec's width by which a mixture may miss it.</summary>
    public const double Tolerance = 1e-4;

    private readonly Movements movements;
    private readonly Dictionary<(string, string), double[]> qualities = [];

    public Mixing(Movements movements)
    {
        this.movements = movements;
        var network = movements.Network;
        foreach (var tank in network.Tanks)
        {
            foreach (string component in network.Instance.Components)
            {
                double[] quality = qualities[(tank.Name, component)] = new double[network.Instance.Periods + 1];
                quality[0] = tank.Quality[component];
                for (int t = 1; t < quality.Length; t++)
                {
                    double volume = Math.Max(0, movements.Level(tank.Name, t - 1)),
                        change = 0;
                    foreach (int line in network.LinesInto(tank.Name))
                    {
                        volume += movements.Volume(line, t);
                        change +=
                            movements.Volume(line, t)
                            * (Quality(network.Instance.Lines[line].From, component, t) - quality[t - 1]);
                    }
                    quality[t] = quality[t - 1] + (IsEmpty(volume) ? 0 : change / volume);
                }
            }
        }
    }

    /// <summary>What a vessel or tank sends in a period. An empty tank keeps its last value.</summary>
    public double Quality(string name, string component, int period) =>
        qualities.TryGetValue((name, component), out var quality)
            ? quality[period]
            : movements.Network.InitialQuality(name, component);

    public bool HoldsCrude(string tank, int period) =>
        !IsEmpty(movements.Level(tank, period) + movements.Outflow(tank, period));

    public List<OffSpec> Breaches(double tolerance = Tolerance)
    {
        var breaches = new List<OffSpec>();
        foreach (var tank in movements.Network.Tanks)
        {
            foreach (var (component, spec) in tank.Spec)
            {
                double width = spec.Max > spec.Min ? spec.Max - spec.Min : Network.WidthOf(spec);
                for (int t = 1; t <= movements.Network.Instance.Periods; t++)
                {
                    double quality = Quality(tank.Name, component, t),
                        limit = Math.Clamp(quality, spec.Min, spec.Max),
                        share = Math.Abs(quality - limit) / width;
                    if (share > tolerance && HoldsCrude(tank.Name, t))
                        breaches.Add(new(tank.Name, component, t, quality, limit, share));
                }
            }
        }
        return breaches;
    }

    /// <summary>The schedule with each flow's true quality.</summary>
    public Schedule TrueSchedule() =>
        movements.Schedule with
        {
            Flows =
            [
                .. movements.Schedule.Flows.Select(flow =>
                    flow with
                    {
                        Quality = movements.Network.Instance.Components.ToDictionary(
                            component => component,
                            component => Quality(flow.From, component, flow.Period)
                        ),
                    }
                ),
            ],
        };

    private bool IsEmpty(double volume) => volume <= 1e-7 * movements.Network.TypicalVolume;
}
