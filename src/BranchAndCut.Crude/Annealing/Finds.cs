using BranchAndCut.Crude.Simulating;

namespace BranchAndCut.Crude.Annealing;

/// <summary>An outline of the whole horizon, with its cost and how far it is from valid.</summary>
internal sealed record Find(Draft Draft, double Cost, double Miss);

/// <summary>Keeps the cheapest valid outlines of a walk, or else those that miss least.</summary>
internal sealed class Finds(Simulation played)
{
    /// <summary>Costs that differ by less than this share are the same.</summary>
    private const double Same = 1e-9;

    public Find? Best { get; private set; }

    /// <summary>The best since the search last began anew.</summary>
    public Find? Home { get; set; }

    /// <summary>The best of the step that is under way.</summary>
    public Find? Latest { get; set; }

    /// <summary>Makes a step of some rounds: null after each, and at the end the best that they met.</summary>
    public IEnumerable<Find?> During(IEnumerable<bool> rounds)
    {
        Latest = null;
        foreach (bool _ in rounds)
            yield return null;
        yield return Latest;
    }

    /// <summary>Looks at the outline as it stands.</summary>
    public void Note()
    {
        double miss = Penalties.MissOf(played.Strained);
        bool Beats(Find? other) =>
            other is null
            || miss < other.Miss
            || (miss == other.Miss && played.Cost < other.Cost - Same * Math.Abs(other.Cost));
        if (played.Horizon < played.Plant.Periods || !Beats(Latest))
            return;
        Latest = new(Draft.Of(played.Outline), played.Cost, miss);
        Home = Beats(Home) ? Latest : Home;
        Best = Beats(Best) ? Latest : Best;
    }
}
