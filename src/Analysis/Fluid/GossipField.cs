using ChemNet.Scenarios;

namespace ChemNet.Analysis.Fluid;

/// <summary>
/// The expected value of each gossiping sensor over all seeds. One run strays from it, and in broadcast gossip it
/// strays for good.
/// </summary>
internal sealed class GossipField(Air air, Protocol protocol, Topology topology) : Field(air, protocol)
{
    private const int Offer = 0, Answer = 1;

    private readonly double _ticks = protocol.Parameters["mu"] * protocol.Tempo;

    // For each link, the one that leads back, or a negative number.
    private readonly int[] _returns = Array.ConvertAll(air.Links, link => Array.BinarySearch(
        air.Links, new Link(link.To, link.From),
        Comparer<Link>.Create((a, b) => (a.From, a.To).CompareTo((b.From, b.To)))));

    public override int Width => 1;

    public override void Boot(double[] state, int node, double reading) => state[node] = reading;

    public override void ChangeReading(double[] state, int node, double from, double to) => state[node] += to - from;

    public override void Distort(double[] state, int node, double factor) => state[node] *= factor;

    public override double Estimate(double[] state, int node) => state[node];

    public override void Slope(double[] state, double[] slope)
    {
        Array.Clear(slope);
        if (Protocol.Kind == Protocol.BroadcastGossip)
            Broadcast(state, slope);
        else
            Exchange(state, slope);
        for (var node = 0; node < slope.Length; node++)
            slope[node] = IsFaulty[node] ? 0 : slope[node];
    }

    private void Broadcast(double[] state, double[] slope)
    {
        for (var node = 0; node < Air.Nodes; node++)
            Sending[node] = Air.IsOff(node) ? 0 : _ticks;
        Air.Load(Sending);
        var pull = _ticks * (1 - Protocol.Parameters["mix"]);
        foreach (var (link, (from, to, _)) in Air.Links.Index())
            slope[to] += pull * Air.Chance(link, 0) * (state[from] - state[to]);
    }

    private void Exchange(double[] state, double[] slope)
    {
        Array.Clear(Sending);
        foreach (var (from, to, delivery) in Air.Links)
        {
            var offers = Air.IsOff(from) ? 0 : _ticks / topology.OutDegree(from);
            Sending[(2 * from) + Offer] += offers;
            Sending[(2 * to) + Answer] += Air.IsOff(to) ? 0 : offers * delivery;
        }
        Air.Load(Sending);
        foreach (var (link, (from, to, _)) in Air.Links.Index())
        {
            var moved = _ticks / topology.OutDegree(from) * Air.Chance(link, Offer) * (state[from] - state[to]) / 2;
            slope[to] += moved;
            slope[from] -= _returns[link] >= 0 ? moved * Air.Chance(_returns[link], Answer) : 0;
        }
    }
}
