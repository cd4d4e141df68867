using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Crude.Schedules;

namespace BranchAndCut.Crude.Replanning;

internal enum ChangeKind
{
    Came,
    Went,

    /// <summary>To other periods, or from a vessel into another tank.</summary>
    Moved,
    Volume,

    /// <summary>The same volume is spread otherwise over the same periods.</summary>
    Rate,
}

/// <summary>An operation as it was and as it is. One of the two may be missing.</summary>
internal sealed record OperationChange(ChangeKind Kind, Operation? Before, Operation? After)
{
    /// <summary>Volumes that differ by less than this share are the same.</summary>
    private const double Same = 1e-4;

    /// <summary>
    /// Two operations at different times are one if neither carries more than this multiple of the other.
    /// </summary>
    private const double Alike = 2;

    public Operation Either => After ?? Before!;

    /// <summary>In the order of time. The surest pairs are made first, and what finds none came or went.</summary>
    public static List<OperationChange> Between(Schedule first, Schedule second, Func<string, bool> isVessel)
    {
        var (before, after, changes) = (Operations.Of(first), Operations.Of(second), new List<OperationChange>());
        var (was, now) = (VolumesOf(first), VolumesOf(second));
        static int Overlap(Operation a, Operation b) => Math.Min(a.Last, b.Last) - Math.Max(a.First, b.First) + 1;
        static bool AreAlike(Operation a, Operation b) => a.Volume <= Alike * b.Volume && b.Volume <= Alike * a.Volume;
        ChangeKind? KindOf(Operation a, Operation b) =>
            (a.To, a.First, a.Last) != (b.To, b.First, b.Last) ? ChangeKind.Moved
            : Differ(a.Volume, b.Volume) ? ChangeKind.Volume
            : Enumerable
                .Range(a.First, a.Last - a.First + 1)
                .Select(t => (a.From, a.To, a.Parcel, t))
                .Any(cell => Differ(was[cell].Sum(), now[cell].Sum()))
                ? ChangeKind.Rate
            : null;
        void Pair(Func<Operation, Operation, bool> fits)
        {
            var pairs =
                from a in before
                join b in after on (a.From, a.Parcel) equals (b.From, b.Parcel)
                where fits(a, b)
                orderby Overlap(a, b) descending, Math.Abs(a.Volume - b.Volume)
                select (a, b);
            foreach (var (a, b) in pairs.ToList().Where(pair => before.Contains(pair.a) && after.Remove(pair.b)))
            {
                before.Remove(a);
                if (KindOf(a, b) is { } kind)
                    changes.Add(new(kind, a, b));
            }
        }
        Pair((a, b) => a.To == b.To && Overlap(a, b) > 0);
        Pair((a, b) => a.To == b.To && AreAlike(a, b));
        Pair((a, b) => isVessel(a.From) && AreAlike(a, b));
        changes.AddRange(before.Select(old => new OperationChange(ChangeKind.Went, old, null)));
        changes.AddRange(after.Select(added => new OperationChange(ChangeKind.Came, null, added)));
        return [.. changes.OrderBy(change => change.Either.First)];
    }

    public string InWords(PlantCalendar? calendar)
    {
        var (was, now) = (Before ?? Either, Either);
        string line = $"{was.From}{(was.Parcel is { } parcel ? Invariant($" (parcel {parcel})") : "")} to {was.To}",
            span = PlantCalendar.Span(calendar, now.First, now.Last),
            volume = Differ(was.Volume, now.Volume)
                ? Invariant($"{now.Volume:G5} instead of {was.Volume:G5}")
                : Invariant($"{now.Volume:G5}");
        return Kind switch
        {
            ChangeKind.Came => $"{line} came: {volume} in {span}",
            ChangeKind.Went => $"{line} went: {volume} in {span}",
            ChangeKind.Volume => $"{line} changed in volume: {volume} in {span}",
            ChangeKind.Rate => $"{line} changed in rate: {volume} in {span}",
            _ =>
                $"{line} in {PlantCalendar.Span(null, was.First, was.Last)} moved to {(was.To == now.To ? "" : now.To + " in ")}{span}: {volume}",
        };
    }

    private static bool Differ(double a, double b) => Math.Abs(a - b) > Same * Math.Max(a, b);

    private static ILookup<(string, string, int?, int), double> VolumesOf(Schedule schedule) =>
        schedule.Flows.ToLookup(flow => (flow.From, flow.To, flow.Parcel, flow.Period), flow => flow.Volume);
}
