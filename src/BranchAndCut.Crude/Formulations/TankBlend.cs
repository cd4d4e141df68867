using BranchAndCut.Crude.Plants;
using BranchAndCut.Modeling;

namespace BranchAndCut.Crude.Formulations;

/// <summary>A linear function of a blend: Constant + Σ Weights·(the value of each track).</summary>
internal sealed record BlendForm(double Constant, double[] Weights)
{
    /// <summary>The same, counted from another base in another unit.</summary>
    public BlendForm Rescaled(double origin, double unit) =>
        new(Assays.Above(Constant, origin, unit), Array.ConvertAll(Weights, weight => Assays.Above(weight, 0, unit)));
}

/// <summary>
/// The properties of one tank's blend. Those that its sources tie to others, as a crude's share is tied to the
/// sulfur where only two crudes meet, need no track of their own.
/// </summary>
internal sealed class TankBlend
{
    /// <summary>A residue this small, in units of a property's range, is rounding.</summary>
    private const double Dependent = 1e-9;

    private readonly Dictionary<int, BlendForm> forms = [];
    private readonly Dictionary<int, (double Least, double Most)> ranges = [];
    private readonly List<double[]> sources = [];

    /// <summary>Orthonormal vectors over the sources, each with the form that gives it.</summary>
    private readonly List<(double[] Vector, double[] Form)> basis = [];

    /// <summary>Rule 10 to the letter: a track for each spec, and every other quality fixed.</summary>
    public TankBlend(ModelBuilder builder, StockTerms stock, int number)
    {
        Stock = stock;
        foreach (var (property, component) in builder.Instance.Components.Index())
        {
            if (stock.Tank.Spec.GetValueOrDefault(component) is { } spec)
                AddTrack(builder, number, property, spec.Min, spec.Max);
            else
                Fix(property, stock.Tank.Quality[component]);
        }
        Followed.AddRange(Tracks);
    }

    public TankBlend(ModelBuilder builder, StockTerms stock, int number, BlendRanges plant)
    {
        Stock = stock;
        sources.AddRange(plant.SourcesOf(stock.Tank));
        int[] needed = [.. plant.NeededAt(stock.Tank)];
        if (sources.Count > 0)
            Extend([.. sources.Select(_ => 1.0)], slot: 0, needed.Length + 1);
        foreach (int property in needed)
        {
            var (offered, held) = (plant.Offered(stock.Tank, property), plant.Held(stock.Tank, property));
            double scale = Math.Max(
                offered.Most - offered.Least,
                Math.Max(Math.Abs(offered.Least), Math.Abs(offered.Most)) * 1e3 * Dependent
            );
            if (
                sources.Count == 0
                || (offered == held && offered.Most - offered.Least <= 1e3 * Dependent * Dependent * scale)
            )
                Fix(property, offered.Least);
            else
                AddProperty(builder, number, property, held, scale > 0 ? scale : 1, needed.Length + 1);
        }
        Followed.AddRange(Tracks);
        foreach (int property in needed.Except(Tracks.Select(track => track.Property)))
        {
            if (builder.Plan.SplitsBlends && forms[property].Weights.Any(weight => weight != 0))
                Followed.Add(
                    new(
                        builder,
                        stock,
                        $"{number}_{property + 1}",
                        property,
                        ranges[property].Least,
                        ranges[property].Most,
                        this
                    )
                );
        }
    }

    public StockTerms Stock { get; }
    public List<QualityTrack> Tracks { get; } = [];

    /// <summary>Under true mixing, the tracks and a view of each other property that varies.</summary>
    public List<QualityTrack> Followed { get; } = [];

    /// <summary>The forms that must not be positive, for the ranges that the tracks' own do not imply.</summary>
    public List<BlendForm> Limits { get; } = [];

    public IEnumerable<int> Properties => forms.Keys;

    public BlendForm FormOf(int property) => forms[property];

    public (double Least, double Most) RangeOf(int property) => ranges[property];

    /// <summary>The form's amount on an outlet, or in the tank if that is null.</summary>
    public Expression[] AmountOf(ModelBuilder builder, BlendForm form, int? outlet, int first = 1, int? last = null) =>
        builder.ByPeriod(
            t =>
            {
                var amount = form.Constant * (outlet is { } index ? Stock.Outlets[index].Flow[t] : Stock.Level[t]);
                for (int k = 0; k < form.Weights.Length; k++)
                    amount +=
                        form.Weights[k] * (outlet is { } same ? Tracks[k].Amounts[same][t] : Tracks[k].Content[t]);
                return amount;
            },
            first,
            last
        );

    public int OutletOf(LineTerms line) => Stock.OutletList.FindIndex(outlet => outlet.Lines.Contains(line));

    public double MostOf(BlendForm form) =>
        form.Constant + form.Weights.Select((weight, k) => Math.Max(0, weight * Tracks[k].Span)).Sum();

    /// <summary>
    /// A blend lies within the convex hull of its sources. For each two tracks, this adds the hull's edges: the lines
    /// through two sources with all others on one side.
    /// </summary>
    public void AddHullLimits()
    {
        for (int a = 0; a < Tracks.Count; a++)
        {
            for (int b = a + 1; b < Tracks.Count; b++)
            {
                var points = sources
                    .Select(source => (X: ValueOf(source, a), Y: ValueOf(source, b)))
                    .Distinct()
                    .ToList();
                foreach (var (first, second) in points.SelectMany(first => points.Select(second => (first, second))))
                {
                    double[] weights = new double[Tracks.Count];
                    double length = Math.Max(Math.Abs(second.Y - first.Y), Math.Abs(second.X - first.X));
                    if (length < 1e3 * Dependent)
                        continue;
                    weights[a] = Assays.Above(second.Y, first.Y, length);
                    weights[b] = Assays.Above(first.X, second.X, length);
                    double side = points.Max(point => weights[a] * point.X + weights[b] * point.Y);
                    if (side <= weights[a] * first.X + weights[b] * first.Y + Dependent)
                        AddLimit(new(Assays.Above(0, side, 1), weights));
                }
            }
        }
    }

    private static double Dot(double[] left, double[] right) => left.Zip(right, (x, y) => x * y).Sum();

    private double ValueOf(double[] source, int track) => Tracks[track].Scaled(source[Tracks[track].Property]);

    private void Fix(int property, double value)
    {
        forms[property] = new(value, []);
        ranges[property] = (value, value);
    }

    private void AddTrack(ModelBuilder builder, int number, int property, double low, double high)
    {
        var track = new QualityTrack(builder, Stock, $"{number}_{property + 1}", property, low, high);
        forms[property] = new(low, [.. new double[Tracks.Count], track.Width]);
        ranges[property] = (low, high);
        Tracks.Add(track);
    }

    private void AddProperty(
        ModelBuilder builder,
        int number,
        int property,
        (double Least, double Most) held,
        double scale,
        int slots
    )
    {
        var (residue, form) = Project([.. sources.Select(source => (source[property] - held.Least) / scale)], slots);
        if (residue.Max(Math.Abs) > Dependent)
        {
            AddTrack(builder, number, property, held.Least, held.Most);
            Extend([.. sources.Select(source => ValueOf(source, Tracks.Count - 1))], Tracks.Count, slots);
            return;
        }
        double[] weights =
        [
            .. form.Skip(1).Take(Tracks.Count).Select(weight => Math.Abs(weight) < Dependent ? 0 : weight * scale),
        ];
        forms[property] = new(held.Least + form[0] * scale, weights);
        ranges[property] = held;
        double unit = Math.Max(held.Most - held.Least, 0.01 * scale);
        AddLimit(forms[property].Rescaled(held.Most, unit));
        AddLimit(forms[property].Rescaled(held.Least, -unit));
    }

    private void AddLimit(BlendForm form)
    {
        if (MostOf(form) > 1e3 * Dependent)
            Limits.Add(form);
    }

    /// <summary>
    /// Gram and Schmidt: what the basis leaves of a vector, and the form of the rest. Slot 0 is the constant.
    /// </summary>
    private (double[] Residue, double[] Form) Project(double[] vector, int slots)
    {
        double[] form = new double[slots];
        foreach (var (direction, itsForm) in basis)
        {
            double along = Dot(vector, direction);
            for (int i = 0; i < vector.Length; i++)
                vector[i] -= along * direction[i];
            for (int i = 0; i < slots; i++)
                form[i] += along * itsForm[i];
        }
        return (vector, form);
    }

    private void Extend(double[] vector, int slot, int slots)
    {
        var (residue, form) = Project(vector, slots);
        double norm = Math.Sqrt(Dot(residue, residue));
        form[slot] -= 1;
        basis.Add((Array.ConvertAll(residue, entry => entry / norm), Array.ConvertAll(form, entry => -entry / norm)));
    }
}
