using BranchAndCut.Branching;
using BranchAndCut.Cuts;
using BranchAndCut.Plugins;
using BranchAndCut.Search;

namespace BranchAndCut.Tree;

/// <summary>A split, its family's promise, and the score of the gains that this predicts; 0 for no promise.</summary>
internal readonly record struct RangeSplit(ColumnSplit At, double Promise = 0, double Score = 0);

/// <summary>Chooses among the nonlinear families' splits of continuous columns.</summary>
internal sealed class RangeSplitter(Worker worker, INonlinearSeparator[] families)
{
    private readonly NodeContext node = new BranchingContext(worker);

    /// <summary>The offer whose predicted gains score best.</summary>
    public RangeSplit? BestOffer()
    {
        var gains = worker.Search.SplitGains;
        RangeSplit? best = null;
        foreach (var family in families)
        {
            foreach (var (split, promise) in Ask(family, () => family.Offers(node).Select(Checked).ToList()))
            {
                double score = BranchScore.Of(
                    node,
                    gains.Predict(split.Column, up: false, promise),
                    gains.Predict(split.Column, up: true, promise)
                );
                if (!(score <= best?.Score))
                    best = new(split, promise, score);
            }
        }
        return best;
    }

    /// <summary>For a point that breaks a condition: the best offer, or else the first family's own split.</summary>
    public RangeSplit? Needed()
    {
        if (BestOffer() is { } offer)
            return offer;
        foreach (var family in families)
        {
            if (Ask<ColumnSplit?>(family, () => family.Split(node) is { } own ? Checked(own) : null) is { } split)
                return new(split);
        }
        return null;
    }

    private T Ask<T>(INonlinearSeparator family, Func<T> question)
    {
        try
        {
            return question();
        }
        catch (Exception error) when (PluginException.Blames(error, worker.Search.ShouldStop))
        {
            throw new PluginException(family, error);
        }
    }

    private (ColumnSplit, double) Checked((ColumnSplit Split, double Promise) offer) =>
        offer.Promise > 0 && double.IsFinite(offer.Promise)
            ? (Checked(offer.Split), offer.Promise)
            : throw new InvalidOperationException(
                Invariant($"it promised {offer.Promise}, which is no positive number")
            );

    private ColumnSplit Checked(ColumnSplit split) =>
        split.Value > node.Lower[split.Column]
        && split.Value < node.Upper[split.Column]
        && !worker.Search.Space.IsInteger[split.Column]
            ? split
            : throw new InvalidOperationException($"its {split} does not lie inside a continuous column's range");
}
