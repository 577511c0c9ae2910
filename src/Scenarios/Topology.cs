namespace ChemNet.Scenarios;

/// <summary>A directed link between two nodes, which are indices into <see cref="Topology.Ids"/>.</summary>
/// <param name="Delivery">The chance that it carries a pulse. A pulse that it drops still collides with others.</param>
internal readonly record struct Link(int From, int To, double Delivery = 1);

internal readonly record struct Position(double X, double Y, double Z = 0);

/// <summary>Who hears whom. Everywhere outside users' files, a node is its index in <see cref="Ids"/>.</summary>
internal sealed class Topology
{
    private readonly Link[] _links;
    private readonly int[] _firstLink;
    private readonly int[] _inDegrees;
    private Dictionary<string, int>? _indices;

    /// <param name="links">In any order. Self-links are dropped, and of a repeated link the best is kept.</param>
    public Topology(IReadOnlyList<string> ids, IEnumerable<Link> links)
    {
        Ids = ids;
        _links = [.. links.Where(link => link.From != link.To)];
        _links.AsSpan().Sort((a, b) => (a.From, a.To, b.Delivery).CompareTo((b.From, b.To, a.Delivery)));
        _firstLink = new int[ids.Count + 1];
        _inDegrees = new int[ids.Count];
        var kept = 0;
        foreach (var link in _links)
        {
            if (kept > 0 && (_links[kept - 1].From, _links[kept - 1].To) == (link.From, link.To))
                continue;
            _links[kept++] = link;
            _firstLink[link.From + 1]++;
            _inDegrees[link.To]++;
        }
        Array.Resize(ref _links, kept);
        for (var node = 0; node < ids.Count; node++)
            _firstLink[node + 1] += _firstLink[node];
    }

    public IReadOnlyList<string> Ids { get; }

    public int NodeCount => Ids.Count;

    /// <summary>Ordered by sender, then by receiver.</summary>
    public ReadOnlySpan<Link> Links => _links;

    /// <summary>One for each node, where the source has them.</summary>
    public IReadOnlyList<Position>? Positions { get; init; }

    /// <summary>Pairs too far apart to be neighbours but near enough to collide. They count in no degree.</summary>
    public IReadOnlyList<Link> Interferers { get; init; } = [];

    public ReadOnlySpan<Link> LinksFrom(int node) => _links.AsSpan(_firstLink[node].._firstLink[node + 1]);

    public int OutDegree(int node) => _firstLink[node + 1] - _firstLink[node];

    public int InDegree(int node) => _inDegrees[node];

    public int? IndexOf(string id)
    {
        _indices ??= Ids.Index().ToDictionary(node => node.Item, node => node.Index);
        return _indices.TryGetValue(id, out var index) ? index : null;
    }
}
