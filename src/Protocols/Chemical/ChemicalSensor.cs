using System.Runtime.CompilerServices;
using ChemNet.Chemistry;
using ChemNet.Chemistry.Kinetics;
using ChemNet.Core;
using ChemNet.Protocols.Nodes;
using ChemNet.Protocols.Pulses;

namespace ChemNet.Protocols.Chemical;

/// <summary>A sensor that runs a reaction network: pulses heard become molecules, and reactions send pulses.</summary>
internal sealed class ChemicalSensor : Sensor
{
    private const double SecondsPerNanosecond = 1e-9;

    private readonly ChemicalSetup _setup;
    private readonly Vessel _vessel;
    private readonly ReadOnlyMemory<int> _neighbours;
    private readonly RunningAverage? _average;
    private Transmitter _transmitter;
    private bool _isFaulty;
    private double _reading;

    // As the molecules last saw them. During a fault they fall behind the reading.
    private FormulaContext _context;
    private RandomStream _links;
    private int[]? _turns;

    public ChemicalSensor(ChemicalSetup setup, Boot boot, Instant at, double inDegree, double outDegree)
    {
        (_setup, _neighbours, _reading) = (setup, boot.Neighbours, boot.Reading);
        var protocol = setup.Protocol;
        _context = new FormulaContext(protocol.InMolecules(boot.Reading), protocol.Scale, inDegree, outDegree);
        var options = new VesselOptions(_context, protocol.Timing, setup.PaceOf(boot), protocol.MaxMolecules);
        _vessel = Vessel.Start(setup.Free, options, setup.StreamOf(boot, "reactions"), SecondsAt(at));
        _transmitter = setup.TransmitterOf(boot);
        _links = setup.StreamOf(boot, "links");
        if (protocol.Smoothing > Duration.Zero)
            _average = new(protocol.Smoothing, setup.Radio.Latency, at, Estimate);
    }

    public override double Estimate =>
        _setup.Network.Estimate!.From(_vessel, _setup.Protocol.Scale) - _setup.Protocol.Offset;

    public override IEnumerable<(string Species, double Count)> Molecules =>
        _setup.Network.Species.Select((species, index) => (species.Name, _vessel[index]));

    public override IEnumerable<object> Hints => [this, _vessel, _transmitter.Hint];

    public override double EstimateAt(Instant at) => _average?.At(at) ?? Estimate;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Advance(Advance window)
    {
        var arrivals = window.Arrivals;
        var inflows = window.Batch.NextInflows(arrivals.Count);
        var next = 0;
        foreach (ref readonly var arrival in arrivals.Items)
            inflows[next++] = new Inflow(SecondsAt(arrival.At), arrival.Kind);

        if (_vessel.TryJoin(window.Batch, MechanismIn(window), SecondsAt(window.To)))
        {
            window.Awaiting[window.Batch.Count - 1] = this;
            return;
        }

        RunAlone(window, inflows);
        EndWindow(window);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Resume(Advance window, int job)
    {
        var progress = _vessel.Collect(window.Batch, job, _setup.Free);
        window.Reactions += progress.Reactions;
        foreach (var firing in window.Batch.Firings(job))
            Send(firing, window);
        if (!progress.IsDone)
            RunAlone(window, window.Batch.InflowsLeft(job));
        EndWindow(window);
    }

    public override void Read(Instant at, double reading)
    {
        _reading = reading;
        var (network, before) = (_setup.Network, _context);
        if (_isFaulty && !network.HasFeed)
            return;

        _context = before with { Reading = _setup.Protocol.InMolecules(reading) };
        foreach (var (index, species) in network.Species.Index())
        {
            if (!species.Initial.DependsOn(FormulaInput.Reading) || (network.HasFeed && !species.IsConstant))
                continue;

            // A step down can leave a count below zero. That debt is paid from later arrivals, so the sum stays right.
            var amount = species.AmountIn(_context);
            var count = species.IsConstant ? amount : _vessel[index] + amount - species.AmountIn(before);
            _vessel.Set(_setup.Free, index, count, SecondsAt(at));
        }
        _average?.Follow(at, Estimate);
    }

    public override void Fault(Instant at, double? error)
    {
        _isFaulty = error is not null;
        if (error is not { } share)
        {
            Read(at, _reading);
            return;
        }
        foreach (var (species, count) in _setup.Network.Distort(species => _vessel[species], share))
            _vessel.Set(_setup.Free, species, count, SecondsAt(at));
        _average?.Follow(at, Estimate);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void SaveOrRestore(StateArchive state)
    {
        _vessel.SaveOrRestore(state);
        _transmitter.SaveOrRestore(state);
        _average?.SaveOrRestore(state);
        state.Keep(ref _isFaulty);
        state.Keep(ref _reading);
        _context = _context with { Reading = state.Pass(_context.Reading) };
        state.Keep(ref _links);
        if (state.Pass(_turns is not null))
            state.Keep(_turns ??= new int[_setup.Pulses.Length]);
    }

    private static double SecondsAt(Instant at) => at.Nanoseconds * SecondsPerNanosecond;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Instant InstantAt(double seconds) =>
        new(double.ConvertToIntegerNative<long>(double.MinNative(seconds * 1e9, Instant.Never.Nanoseconds)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Mechanism MechanismIn(Advance window) =>
        window.From < Instant.Zero ? _setup.WarmingUp : _isFaulty ? _setup.Faulty : _setup.Free;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RunAlone(Advance window, ReadOnlySpan<Inflow> inflows)
    {
        for (VesselProgress progress = default; !progress.IsDone; inflows = inflows[progress.Inflows..])
        {
            progress = _vessel.Run(MechanismIn(window), SecondsAt(window.To), inflows, window.Firings);
            window.Reactions += progress.Reactions;
            foreach (var firing in window.Firings.AsSpan(0, progress.Sending))
                Send(firing, window);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void EndWindow(Advance window)
    {
        if (_transmitter.NextStart < window.To)
            _transmitter.Flush(window);
        _average?.Follow(window.To, Estimate);

        // Waking early changes nothing, so err on that side of the rounding.
        window.WakeAt = Instant.Min(InstantAt(_vessel.NextFiring) - new Duration(2), _transmitter.NextStart);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Send(Firing firing, Advance window)
    {
        var (kinds, isPerLink) = _setup.Pulses[firing.Reaction];
        var target = isPerLink ? NextTarget(firing.Reaction) : Pulse.Everyone;
        foreach (var kind in kinds)
            _transmitter.Queue(window, Instant.Max(InstantAt(firing.At), window.From), kind, target);
    }

    /// <summary>
    /// The reactions of all links have one rate, so they run as one that is as many times as fast. With deterministic
    /// timing the links then take turns, and with stochastic timing each is as likely as the next.
    /// </summary>
    private int NextTarget(int reaction)
    {
        var neighbours = _neighbours.Span;
        if (_setup.Protocol.Timing == Timing.Stochastic)
            return neighbours[_links.NextIndex(neighbours.Length)];
        _turns ??= [.. _setup.Pulses.Select(_ => _links.NextIndex(_neighbours.Length))];
        return neighbours[_turns[reaction] = (_turns[reaction] + 1) % neighbours.Length];
    }
}
