using BranchAndCut.Crude.Plants;
using BranchAndCut.Modeling;

namespace BranchAndCut.Crude.Formulations;

/// <summary>
/// One property of one tank's blend: a component, a crude's share or the margin. Values are counted above the
/// lowest that the tank may hold, in units of its range, so lower limits are bounds and nothing depends on the
/// unit of quality. An amount is a volume times such a value. Lists are indexed by period.
/// </summary>
public sealed class QualityTrack
{
    /// <summary>A range narrower than this share of the values is measured in that share.</summary>
    private const double LeastWidth = 0.01;

    /// <summary>A spec this many times wider than the crudes' range is measured in that range.</summary>
    private const double Distant = 8;

    /// <summary>
    /// A spec's end counts as no further than this many times the crudes' range. Beyond it, dust could carry all of a
    /// tank's content. True blends lie within that range, so this forbids only the linear model's wildest un-mixing.
    /// </summary>
    private const double MostSpan = 1e4;

    private readonly List<QualityInlet> inlets = [];
    private readonly Lazy<(Expression, Expression)[]> kept;

    /// <summary>It has columns of its own, unless it follows from the other tracks of a blend.</summary>
    internal QualityTrack(
        ModelBuilder builder,
        StockTerms stock,
        string name,
        int property,
        double low,
        double high,
        TankBlend? follows = null
    )
    {
        var tank = stock.Tank;
        var (least, most) = builder.Network.Assays.RangeOf(property);
        Stock = stock;
        Property = property;
        Key = builder.Network.Assays.NameOf(property);
        Low = low;
        double size = builder.Plan.IsLiteral ? high : most - least,
            reach = Math.Max(most - least, LeastWidth * Math.Abs(most));
        Width = high - low > Distant * reach && reach > 0 ? reach : Math.Max(high - low, LeastWidth * size);
        Width = Width > 0 ? Width : 1;
        Span = Math.Min(Scaled(high), MostSpan + Math.Max(0, most - low) / Width);
        Opening = Scaled(builder.Network.Assays.Opening(tank)[property]);

        var form = follows?.FormOf(property).Rescaled(low, Width);
        var content = follows?.AmountOf(builder, form!, null)
            ?? builder.ByPeriod(t =>
                builder.Volume($"C_{name}_{t}", 0, Span * stock.Max, w => w.Content(tank, property, t, low) / Width)
            );
        content[0] = builder.Scaled(tank.Initial) * Opening;
        Content = content;
        Amounts =
        [
            .. stock.Outlets.Select(
                (outlet, index) =>
                {
                    int[] lines = [.. outlet.Lines.Select(line => line.Index)];
                    double top = outlet.Lines.Select(line => line.TopRate).DefaultIfEmpty().Max();
                    return follows?.AmountOf(builder, form!, index)
                        ?? builder.ByPeriod(t =>
                            outlet.Flow[t].Terms.IsEmpty
                                ? 0
                                : builder.Volume($"Q_{name}_{index + 1}_{t}", 0, Span * top, w =>
                                    w.Amount(lines, property, t, low) / Width
                                )
                        );
                }
            ),
        ];
        Name = name;
        kept = new(() => [.. Enumerable.Range(0, content.Length).Select(KeptOf)]);
    }

    /// <summary>The tank.</summary>
    public StockTerms Stock { get; }

    /// <summary>The component or crude, or <c>margin</c>.</summary>
    public string Key { get; }

    /// <summary>The value that counts as 0.</summary>
    public double Low { get; }

    /// <summary>The difference that counts as 1.</summary>
    public double Width { get; }

    /// <summary>
    /// The highest value that the tank may hold: 1, unless its range is next to none or has a distant end.
    /// </summary>
    public double Span { get; }

    /// <summary>The value before period 1.</summary>
    public double Opening { get; }

    /// <summary>The amount in the tank at the end of the period. Entry 0 is that before period 1.</summary>
    public IReadOnlyList<Expression> Content { get; }

    /// <summary>The amount on all lines in.</summary>
    public IReadOnlyList<Expression> Received { get; private set; } = [];

    /// <summary>What comes in, by line and parcel.</summary>
    public IReadOnlyList<QualityInlet> Inlets => inlets;

    /// <summary>The amount on each of the tank's <see cref="StockTerms.Outlets"/>.</summary>
    public IReadOnlyList<IReadOnlyList<Expression>> Amounts { get; }

    /// <summary>
    /// What is left of the period's content after the outflows of the next <see cref="StockTerms.Rest"/> periods.
    /// </summary>
    public IReadOnlyList<(Expression Amount, Expression Volume)> Kept => kept.Value;

    /// <summary>
    /// Under exact blending, the column that holds the blend's value in each period. It is in no row: branching
    /// narrows its bounds, and envelopes read them. Else empty.
    /// </summary>
    public IReadOnlyList<int> BlendColumns { get; private set; } = [];

    internal int Property { get; }
    private string Name { get; }

    internal double Scaled(double value) => Assays.Above(value, Low, Width);

    internal void Receive(ModelBuilder builder, IEnumerable<QualityInlet> all)
    {
        inlets.AddRange(all);
        Received = builder.Total(inlets, inlet => inlet.Amount);
    }

    internal void AddBalances(ModelBuilder builder)
    {
        var sent = builder.Total(Amounts, amount => amount);
        for (int t = 1; t <= builder.Periods; t++)
            builder.Equal("content", Content[t], Content[t - 1] + Received[t] - sent[t]);
    }

    internal void AddBlendColumns(ModelBuilder builder)
    {
        int[] columns = new int[builder.Periods + 1];
        for (int period = 1; period < columns.Length; period++)
        {
            int t = period;
            columns[t] = builder
                .Continuous($"M_{Name}_{t}", 0, Span, w =>
                    Math.Clamp((w.Mixing.In(Stock.Tank.Name, t)[Property] - Low) / Width, 0, Span)
                )
                .Terms[0]
                .Column;
        }
        BlendColumns = columns;
    }

    private (Expression, Expression) KeptOf(int t)
    {
        int[] next = [.. Enumerable.Range(t + 1, Math.Min(Stock.Rest, Content.Count - 1 - t))];
        return (
            Content[t] - Expression.Sum(next.SelectMany(u => Amounts.Select(amount => amount[u]))),
            Stock.Level[t] - Expression.Sum(next.Select(u => Stock.Outflow[u]))
        );
    }
}

/// <summary>A flow into a tank, as one of its tracks sees it.</summary>
/// <param name="Flow">The volume, by period.</param>
/// <param name="Amount">The amount, by period.</param>
/// <param name="Least">The lowest value that it can have.</param>
/// <param name="Most">The highest.</param>
public sealed record QualityInlet(
    IReadOnlyList<Expression> Flow,
    IReadOnlyList<Expression> Amount,
    double Least,
    double Most
)
{
    /// <summary>The same property in the tank that sends it; null where its value is fixed.</summary>
    internal QualityTrack? Sender { get; init; }
}
