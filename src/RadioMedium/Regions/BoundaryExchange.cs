using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ChemNet.Core;
using ChemNet.Protocols.Pulses;
using ChemNet.RadioMedium.Propagation;

namespace ChemNet.RadioMedium.Regions;

/// <summary>
/// The pulses that start in one region in one window and reach another. One is sent every window, even if it is
/// empty, because it is also what lets the other region go on. They must arrive in order.
/// </summary>
public sealed record Boundary(int From, int To, Instant Window, Pulse[] Pulses)
{
    /// <summary>The numbers of each packet in turn, which their payloads point into.</summary>
    public double[] Values { get; init; } = [];
}

/// <summary>
/// Tells regions to stop waiting for others that are lost: they send nothing in windows before a time.
/// </summary>
public sealed record RegionsLost(IReadOnlyList<int> Regions, Instant Until);

/// <summary>A region's trade in boundary pulses with the regions beside it.</summary>
internal sealed class BoundaryExchange(RegionPlan plan, Duration window)
{
    // By region. One that is a window ahead may send before this region has the plan that makes them adjacent.
    private readonly Dictionary<int, Side> _known = [];
    private Side[] _sides = [];
    private Rows<int> _audiences;

    // The sides before this one are known to be ready for the next window.
    private int _ready;

    /// <summary>The regions that it now trades with.</summary>
    public int[] Adjacent { get; private set; } = [];

    public void Replan(RegionPlan next) =>
        (Adjacent, _sides, _audiences) = (next.Adjacent, Array.ConvertAll(next.Adjacent, SideOf), next.Audiences);

    public void Accept(Boundary boundary)
    {
        var side = SideOf(boundary.From);
        if (boundary.Window >= plan.Start && boundary.Window >= side.SilentUntil)
            side.Incoming.Enqueue(boundary);
    }

    public void Accept(RegionsLost lost)
    {
        foreach (var region in lost.Regions)
            SideOf(region).SilentUntil = lost.Until;
    }

    /// <summary>Whether all that was sent in the window before <paramref name="now"/> is here.</summary>
    public bool IsReady(Instant now)
    {
        var before = now - window;
        while (_ready < _sides.Length && (_sides[_ready].Incoming.Count > 0 || before < _sides[_ready].SilentUntil))
            _ready++;
        return _ready == _sides.Length || before < plan.Start;
    }

    /// <exception cref="InvalidOperationException">A boundary was lost or repeated on its way.</exception>
    public void Import(Instant now, RadioChannel channel)
    {
        var before = now - window;
        _ready = 0;
        foreach (var side in before < plan.Start ? [] : _sides)
        {
            if (side.Incoming.TryPeek(out var next) && next.Window == before)
                channel.Admit(side.Incoming.Dequeue().Pulses, next.Values);
            else if (before >= side.SilentUntil)
                throw new InvalidOperationException(
                    $"Region {plan.Number} expected the window at {before} s, not {next}.");
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Copy(in Pulse pulse, int member, Buffer<double> values)
    {
        foreach (var side in _audiences[member])
        {
            ref var copy = ref _sides[side].Outgoing.Append();
            copy = pulse;
            if (pulse.Payload.Count > 0)
                copy = pulse.CopyPayload(values.Items, _sides[side].Values);
        }
    }

    /// <summary>Takes what has been copied for one of the plan's adjacent regions.</summary>
    public Boundary Export(int side, Instant now)
    {
        var (outgoing, values) = (_sides[side].Outgoing, _sides[side].Values);
        var boundary = new Boundary(plan.Number, Adjacent[side], now, outgoing.Items.ToArray())
        {
            Values = values.Items.ToArray(),
        };
        outgoing.Count = values.Count = 0;
        return boundary;
    }

    private Side SideOf(int region) => CollectionsMarshal.GetValueRefOrAddDefault(_known, region, out _) ??= new();

    private sealed class Side
    {
        public Queue<Boundary> Incoming { get; } = new();

        public Buffer<Pulse> Outgoing { get; } = new();

        public Buffer<double> Values { get; } = new();

        public Instant SilentUntil { get; set; } = Instant.LongAgo;
    }
}
