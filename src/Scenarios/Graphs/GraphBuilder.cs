using System.Globalization;
using ChemNet.Chemistry;
using ChemNet.Scenarios.Text;

namespace ChemNet.Scenarios.Graphs;

/// <summary>Gathers the nodes and links that a user wrote, under the user's own ids, and keeps them within limits.</summary>
internal sealed class GraphBuilder(Place source)
{
    private readonly List<string> _ids = [];
    private readonly Dictionary<string, int> _indices = [];
    private readonly List<Position?> _positions = [];
    private long _idLetters;

    public LinkList Links { get; } = [];

    public LinkList Interferers { get; } = [];

    public int NodeCount => _ids.Count;

    /// <summary>Null unless every node has one.</summary>
    public Position[]? Positions =>
        _positions.Count == NodeCount && _positions.All(position => position is not null)
            ? [.. _positions.Select(position => position!.Value)]
            : null;

    public static void RequireRoomFor(double nodes, Place place)
    {
        if (nodes > Limits.Nodes)
            throw place.Error($"the topology has more than the limit of {Limits.Show(Limits.Nodes)} nodes. Use fewer.");
    }

    public int? Find(string id) => _indices.TryGetValue(id, out var node) ? node : null;

    /// <summary>The node with this id, which is added if it is new.</summary>
    public int Node(string id, Place place)
    {
        if (_indices.TryGetValue(id, out var node))
            return node;
        RequireRoomFor(NodeCount + 1, place);
        if (id.Length is 0 or > Limits.IdLength)
            throw place.Error($"{UserText.Quote(id)} cannot be a node's id. Give it 1 to {Limits.IdLength} characters.");
        if ((_idLetters += id.Length) > Limits.IdLetters)
            throw place.Error($"the ids have more than {Limits.Show(Limits.IdLetters)} characters in all. Shorten them.");
        _ids.Add(id);
        return _indices[id] = NodeCount - 1;
    }

    /// <summary>Adds a node, for a format that lists each one once.</summary>
    public int NewNode(string id, Place place) => Find(id) is null
        ? Node(id, place)
        : throw place.Error($"node {UserText.Quote(id)} is listed twice. Remove one, or give it an id of its own.");

    public void Put(int node, Position position)
    {
        while (_positions.Count <= node)
            _positions.Add(null);
        _positions[node] = position;
    }

    public void Link(int from, int to, double delivery, bool isDirected, Place place)
    {
        if (isDirected)
            Links.Add(new Link(from, to, delivery), place);
        else
            Links.AddBothWays(new Link(from, to, delivery), place);
    }

    /// <summary>Nodes are in numerical order if every id is a whole number, and otherwise in the order first seen.</summary>
    public Topology Build()
    {
        if (NodeCount == 0)
            throw source.Error("the topology has no nodes. Give it at least one.");
        var order = Enumerable.Range(0, NodeCount).ToArray();
        if (_ids.All(id => long.TryParse(id, CultureInfo.InvariantCulture, out _)))
            order = [.. order.OrderBy(node => long.Parse(_ids[node], CultureInfo.InvariantCulture))];
        var rank = new int[NodeCount];
        for (var place = 0; place < NodeCount; place++)
            rank[order[place]] = place;
        foreach (var list in new[] { Links, Interferers })
        {
            for (var index = 0; index < list.Count; index++)
                list[index] = list[index] with { From = rank[list[index].From], To = rank[list[index].To] };
        }
        return new Topology(Array.ConvertAll(order, node => _ids[node]), Links)
        {
            Positions = Positions is { } positions ? Array.ConvertAll(order, node => positions[node]) : null,
            Interferers = [.. Interferers],
        };
    }
}
