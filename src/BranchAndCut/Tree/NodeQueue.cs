namespace BranchAndCut.Tree;

/// <summary>
/// The open nodes of all workers, and the global bound: the least over queued, active and closed nodes.
/// </summary>
internal sealed class NodeQueue(int workers)
{
    private readonly object gate = new();
    private readonly NodeHeap byKey = new(),
        byBound = new();
    private readonly Node?[] active = new Node?[workers];
    private double closedBound = double.PositiveInfinity;
    private double floor = double.NegativeInfinity;
    private long sequence;
    private int busy;

    public int Count => byKey.Count;

    public bool IsDepthFirst { get; private set; }

    public double Bound => Math.Max(OwnBound, Floor);

    /// <summary>That of the nodes alone.</summary>
    public double OwnBound
    {
        get
        {
            lock (gate)
            {
                while (byBound.Count > 0 && !byBound.Top.IsQueued)
                    byBound.Pop();
                double bound = byBound.Count > 0 ? Math.Min(closedBound, byBound.Top.Bound) : closedBound;
                foreach (var node in active)
                    bound = Math.Min(bound, node?.Bound ?? double.PositiveInfinity);
                return bound;
            }
        }
    }

    /// <summary>A bound on the whole search that was proved outside the tree.</summary>
    public double Floor => floor;

    public void RaiseFloor(double bound)
    {
        lock (gate)
            floor = Math.Max(floor, bound);
    }

    public void Add(Node node, double key)
    {
        lock (gate)
        {
            node.IsQueued = true;
            byKey.Push(node, IsDepthFirst ? -node.Depth : key, ++sequence);
            byBound.Push(node, node.Bound, sequence);
            // Taken nodes leave the second heap lazily, and under depth-first search they would pile up.
            if (byBound.Count > 2 * byKey.Count + 64)
                byBound.Rebuild(queued => queued.Bound);
            Monitor.Pulse(gate);
        }
    }

    /// <summary>Notes the bound of a part of the tree that will not be searched further.</summary>
    public void Close(double bound)
    {
        lock (gate)
            closedBound = Math.Min(closedBound, bound);
    }

    /// <summary>Hands a worker's place from a parent to its child.</summary>
    public void Continue(int worker, Node child)
    {
        lock (gate)
            active[worker] = child;
    }

    /// <summary>Ends the worker's node and waits for another. Null when the tree is done or the search stops.</summary>
    public Node? Take(int worker, Func<bool> shouldStop)
    {
        lock (gate)
        {
            if (active[worker] is not null)
                busy--;
            active[worker] = null;
            while (byKey.Count == 0 && busy > 0 && !shouldStop())
                Monitor.Wait(gate, 20);
            if (byKey.Count == 0 || shouldStop())
            {
                Monitor.PulseAll(gate);
                return null;
            }
            var node = active[worker] = byKey.Pop();
            node.IsQueued = false;
            busy++;
            return node;
        }
    }

    public void TurnDepthFirst()
    {
        lock (gate)
        {
            IsDepthFirst = true;
            byKey.Rebuild(node => -node.Depth);
        }
    }

    private sealed class NodeHeap
    {
        private readonly PriorityQueue<Node, Rank> heap = new();

        public int Count => heap.Count;

        public Node Top => heap.Peek();

        public void Push(Node node, double key, long sequence) => heap.Enqueue(node, new(key, sequence));

        public Node Pop() => heap.Dequeue();

        public void Rebuild(Func<Node, double> key)
        {
            var kept = heap.UnorderedItems.Where(item => item.Element.IsQueued).ToList();
            heap.Clear();
            foreach (var (node, rank) in kept)
                Push(node, key(node), rank.Sequence);
        }
    }

    private readonly record struct Rank(double Key, long Sequence) : IComparable<Rank>
    {
        public int CompareTo(Rank other) =>
            Key != other.Key ? Key.CompareTo(other.Key) : other.Sequence.CompareTo(Sequence);
    }
}
