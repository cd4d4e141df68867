using BranchAndCut.Crude.Formulations;
using BranchAndCut.Cuts;

namespace BranchAndCut.Crude.Families.Ours;

/// <summary>
/// Lower bounds on what one run of a tank feeds in other periods. If B counts the breaks between the run's period and
/// u,
/// the run feeds in u at least fmin·(y(u) − B), and at least feed(u) − Fmax·B: with no break u belongs to the run,
/// and with one both are at most 0. Any choice between them is valid, so each period takes the larger at the LP point.
/// </summary>
internal sealed class RunShares(int periods)
{
    /// <summary>Differences below this are the LP's noise.</summary>
    private const double Noise = 1e-9;

    private readonly double[] feeding = new double[periods + 1],
        feed = new double[periods + 1],
        restart = new double[periods + 1],
        rates = new double[periods + 1];

    public void Read(TankTerms tank, ReadOnlySpan<double> point)
    {
        for (int t = 1; t <= periods; t++)
        {
            feeding[t] = tank.Feeding[t].ValueAt(point);
            feed[t] = tank.Feed[t].ValueAt(point);
            restart[t] = tank.Restart[t].ValueAt(point);
        }
    }

    /// <summary>
    /// What the run under way in period <paramref name="at"/> feeds from period <paramref name="first"/> on. Its breaks
    /// are restarts.
    /// </summary>
    public void SumAhead(TankTerms tank, int at, int first, RunningSum sum)
    {
        sum.Clear();
        double breaks = 0,
            weight = 0;
        int last = first - 1;
        for (int u = first; u <= periods; u++)
        {
            if (u > at)
                breaks += restart[u];
            if (!TryAdd(tank, u, breaks, sum))
                break;
            last = u;
        }
        for (int u = last; u > at; u--)
            sum.Add(tank.Restart[u], -(weight += rates[u]));
    }

    /// <summary>
    /// What the run under way in period <paramref name="at"/> has fed up to then. Its breaks are stops: y(u) − y(u+1) +
    /// s(u+1).
    /// </summary>
    public void SumBehind(TankTerms tank, int at, RunningSum sum)
    {
        sum.Clear();
        double breaks = 0,
            weight = 0;
        int first = at + 1;
        for (int u = at; u >= 1; u--)
        {
            if (u < at)
                breaks += feeding[u] - feeding[u + 1] + restart[u + 1];
            if (!TryAdd(tank, u, breaks, sum))
                break;
            first = u;
        }
        for (int u = first; u < at; u++)
        {
            weight += rates[u];
            sum.Add(tank.Feeding[u], -weight);
            sum.Add(tank.Feeding[u + 1], weight);
            sum.Add(tank.Restart[u + 1], -weight);
        }
    }

    private bool TryAdd(TankTerms tank, int period, double breaks, RunningSum sum)
    {
        if (feeding[period] - breaks <= Noise)
            return false;
        bool byLeastRate = tank.MinFeed * (feeding[period] - breaks) >= feed[period] - tank.MaxFeed * breaks - Noise;
        sum.Add(byLeastRate ? tank.Feeding[period] : tank.Feed[period], byLeastRate ? tank.MinFeed : 1);
        rates[period] = byLeastRate ? tank.MinFeed : tank.MaxFeed;
        return true;
    }
}
