namespace BranchAndCut.Crude.Formulations;

/// <summary>
/// Rule 10 for one tank and component. Contents and amounts are counted above the spec's minimum, in units of its width,
/// so the lower limits are bounds and the model does not depend on the unit of quality.
/// </summary>
internal sealed class QualityTrack
{
    private QualityTrack(
        ModelBuilder builder,
        Tank tank,
        string name,
        string component,
        IReadOnlyList<Expression> level,
        List<Outlet> outlets
    )
    {
        Tank = tank;
        Component = component;
        Spec = tank.Spec[component];
        Level = level;
        Outlets = outlets;
        Width = Network.WidthOf(Spec);
        Span = (Spec.Max - Spec.Min) / Width;
        Content = builder.ByPeriod(t =>
            builder.Volume(
                $"C_{name}_{t}",
                0,
                Span * builder.Limit(builder.Settings.IsElastic ? double.PositiveInfinity : tank.Max),
                w => w.Content(tank, component, t) / Width
            )
        );
        Content[0] = builder.Scaled(tank.Initial) * (tank.Quality[component] - Spec.Min) / Width;
        Amounts =
        [
            .. outlets.Select(
                (outlet, index) =>
                    builder.ByPeriod(t =>
                        builder.Volume(
                            $"Q_{name}_{index + 1}_{t}",
                            0,
                            Span
                                * builder.Limit(
                                    outlet
                                        .Lines.Select(line => builder.Instance.Lines[line].MaxRate)
                                        .DefaultIfEmpty()
                                        .Max()
                                ),
                            w => w.Amount(outlet.Lines, component, t, Spec.Min) / Width
                        )
                    )
            ),
        ];
    }

    public Tank Tank { get; }

    public string Component { get; }

    public Spec Spec { get; }

    public double Width { get; }

    /// <summary>The spec's maximum on this scale: 1, unless the spec has next to no width.</summary>
    public double Span { get; }

    public IReadOnlyList<Expression> Level { get; }

    public List<Outlet> Outlets { get; }

    public Expression[] Content { get; }

    /// <summary>The amount on all lines in.</summary>
    public Expression[] Received { get; private set; } = [];

    /// <summary>By outlet and period.</summary>
    public List<Expression[]> Amounts { get; }

    public static List<QualityTrack> Build(ModelBuilder builder, Supply supply, IReadOnlyList<TankTerms> charging)
    {
        var tracks = new List<QualityTrack>();
        int number = 0;
        void Add(Tank tank, IReadOnlyList<Expression> level, List<Outlet> outlets)
        {
            number++;
            for (int k = 0; k < builder.Instance.Components.Count; k++)
            {
                string component = builder.Instance.Components[k];
                if (!tank.Spec.ContainsKey(component))
                    continue;
                tracks.Add(new QualityTrack(builder, tank, $"{number}_{k + 1}", component, level, outlets));
                tracks[^1].AddBalances(builder, supply, tracks);
            }
        }
        foreach (var storage in supply.Storage)
            Add(
                storage.Tank,
                storage.Level,
                [
                    .. builder
                        .Network.LinesOutOf(storage.Tank.Name)
                        .Select(line => new Outlet([line], supply.Flows[line])),
                ]
            );
        foreach (var terms in charging)
            Add(terms.Tank, terms.Level, terms.Outlets);
        return tracks;
    }

    private void AddBalances(ModelBuilder builder, Supply supply, List<QualityTrack> earlier)
    {
        var inlets = builder
            .Network.LinesInto(Tank.Name)
            .Select(line =>
            {
                string sender = builder.Instance.Lines[line].From;
                var source = earlier.Find(track => track.Tank.Name == sender && track.Component == Component);
                var flow = supply.Flows[line];
                if (source is null)
                    return builder.ByPeriod(t =>
                        (builder.Network.InitialQuality(sender, Component) - Spec.Min) / Width * flow[t]
                    );
                var amount = source.Amounts[source.Outlets.FindIndex(outlet => outlet.Lines[0] == line)];
                return builder.ByPeriod(t =>
                    (source.Spec.Min - Spec.Min) / Width * flow[t] + source.Width / Width * amount[t]
                );
            })
            .ToList();
        Received = builder.ByPeriod(t => Expression.Sum(inlets.Select(amount => amount[t])));
        for (int t = 1; t <= builder.Periods; t++)
            builder.Equal(
                "content",
                Content[t],
                Content[t - 1] + Received[t] - Expression.Sum(Amounts.Select(amount => amount[t]))
            );
    }
}
