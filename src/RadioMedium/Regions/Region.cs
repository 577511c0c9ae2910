using System.Runtime.CompilerServices;
using Akka.Actor;
using ChemNet.Core;
using ChemNet.Protocols.Nodes;
using ChemNet.Protocols.Pulses;
using ChemNet.RadioMedium.Nodes;
using ChemNet.RadioMedium.Propagation;

namespace ChemNet.RadioMedium.Regions;

/// <summary>What all the media of a run have in common.</summary>
/// <param name="PropsOf">The actor for a node. It must run on the <see cref="InlineDispatcher"/>.</param>
public sealed record MediumSetup(Radio Radio, long Seed, Func<int, Props> PropsOf, TraceFilter? Trace = null)
{
    /// <summary>The nodes whose molecules go into every sample.</summary>
    public IReadOnlySet<int> Inspected { get; init; } = new HashSet<int>();

    /// <summary>
    /// Nodes that pass pulses to and from a real radio. A pulse that met its receiver's own sending was lost there
    /// already, so the medium does not take that toll again.
    /// </summary>
    public IReadOnlySet<int> Relays { get; init; } = new HashSet<int>();

    /// <summary>Null if the sensors never run down.</summary>
    public Battery? Battery { get; init; }

    /// <summary>One for each process; null to measure no waiting.</summary>
    public IdleMeter? Idle { get; init; }

    /// <summary>How long a call to a node may take before the run is given up. Null to watch no call.</summary>
    public TimeSpan? Patience { get; init; }
}

/// <summary>One region's nodes and air, and the order of the work in a window.</summary>
internal sealed class Region
{
    private readonly RegionPlan _plan;
    private readonly Duration _window;
    private readonly PulseLedger _ledger;
    private readonly RadioChannel _channel;
    private readonly NodeRegistry _nodes;
    private readonly Advance _advance = new();
    private readonly MemberLoop _loop;
    private readonly int[] _inspected;
    private readonly BatteryMeter? _batteries;

    // It takes effect at the end of the window, for the pulses that end in that window.
    private RegionPlan? _nextPlan;

    public Region(IActorContext context, RegionPlan plan, MediumSetup setup, CallWatchdog? watchdog)
    {
        (_plan, _window, Now) = (plan, setup.Radio.Latency, plan.Start);
        _ledger = new PulseLedger(plan, setup.Radio.Airtimes.Length, setup.Trace);
        _channel = new RadioChannel(plan, setup, _ledger);
        _nodes = new NodeRegistry(context, plan, setup.PropsOf, _channel, watchdog);
        _loop = new MemberLoop(plan.MemberCount, _nodes, _channel, _advance);
        _advance.HeardValues = _channel.HeardValues;
        _batteries = setup.Battery is { } battery ? new(battery, plan.MemberCount, _ledger.Sent) : null;
        Exchange = new BoundaryExchange(plan, _window);
        Exchange.Replan(plan);
        _inspected = [.. plan.Sources.Take(plan.MemberCount).Select(it => it.Node).Where(setup.Inspected.Contains)];
    }

    /// <summary>The start of the next window.</summary>
    public Instant Now { get; private set; }

    public BoundaryExchange Exchange { get; }

    [field: ThreadStatic]
    private static StateArchive Scratch => field ??= StateArchive.ForSaving();

    public void Apply(Command command)
    {
        switch (command)
        {
            case Replan replan:
                _nextPlan = replan.Plan;
                break;
            case Command.Add add when _batteries?.IsEmpty(_plan.MemberOf(add.Node)) == true:
                break;
            case Command.ForNode forNode:
                _nodes.Apply(forNode);
                break;
            case Command.Jam jam:
                _channel.Jam(jam);
                break;
            case Command.Cut cut:
                _channel.Cut(cut);
                break;
            case Command.Loss loss:
                _channel.Lose(loss);
                break;
        }
    }

    public void Watch(TraceFilter? filter) => _ledger.Watch = filter;

    public RegionSample Observe() => _nodes.Observe(Now, _ledger.Sent) with
    {
        Molecules =
        [
            .. _inspected.SelectMany(
                node => Inspect(node) ?? [], (node, held) => new SpeciesCount(node, held.Key, held.Value)),
        ],
    };

    public Dictionary<string, double>? Inspect(int node) => _nodes.Inspect(node, Now);

    /// <summary>Gives each node what it hears in the next window, and puts what it sends on the air.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void RunWindow()
    {
        Exchange.Import(Now, _channel);
        _channel.Spread(Now, isLast: false);
        var call = _advance;
        (call.From, call.To, call.Reactions, call.Unsent) = (Now, Now + _window, 0, 0);
        _loop.Run(_nextPlan is null ? Exchange : null);
        if (Now >= Instant.Zero)
        {
            _ledger.Counters.Reactions += call.Reactions;
            _ledger.Counters.Unsent += call.Unsent;
            if (_batteries is not null)
                RunDown(_batteries);
        }
        if (_nextPlan is { } next)
            Adopt(next);

        Now += _window;
    }

    /// <summary>Settles the pulses that have not been judged yet, so that the counts add up.</summary>
    public void Close()
    {
        Exchange.Import(Now, _channel);
        _channel.Spread(Now, isLast: true);
        for (var member = 0; member < _plan.MemberCount; member++)
            _channel.Listen(member, _advance.Arrivals);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SavedRegion Save()
    {
        var (state, archive) = (new RegionState(), Scratch);
        archive.Clear();
        try
        {
            foreach (var source in _plan.Members)
            {
                var (member, start) = (state.Nodes.Count, archive.Saved.Length);
                _nodes.Prefetch(Math.Min(member + 1, _plan.MemberCount - 1));
                SaveOrRestore(member, archive);
                state.Nodes.Add(new SavedNode(source.Node, archive.Saved[start..], default));
            }
        }
        catch (InvalidDataException failure)
        {
            return new SavedRegion(_plan.Number, Now, default, failure.Message);
        }

        _channel.Save(state, archive);
        return new SavedRegion(_plan.Number, Now, state.ToBytes());
    }

    /// <summary>Takes the plan's state, if it has one. It comes before the first command.</summary>
    public void Restore()
    {
        if (_plan.State.IsEmpty)
            return;
        try
        {
            var state = RegionState.Parse(_plan.State);
            _channel.Restore(state);
            for (var member = 0; member < _plan.MemberCount; member++)
            {
                var archive = StateArchive.ForRestoring(state.Nodes[member].Own, state.Version);
                SaveOrRestore(member, archive);
                archive.RequireEnd();
            }
        }
        catch (InvalidDataException failure)
        {
            throw new InvalidDataException(
                $"a sensor could not be restored from the checkpoint at {Now} s: {failure.Message}. Check its "
                + "protocol's Save and Restore, or delete the .checkpoint files so that the run resumes from t = 0.");
        }
    }

    public RegionReport Report(long stage, RegionSample? sample, float[] latenessMs, TimeSpan busy)
    {
        var (counters, trace) = _ledger.Take();
        return new RegionReport(_plan.Number, stage, sample, counters, _nodes.TakeNotes(), trace, latenessMs, busy)
        {
            InSensors = _loop.TakeTimeInSensors(),
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SaveOrRestore(int member, StateArchive state)
    {
        var kinds = _ledger.Sent.Length / _plan.MemberCount;
        state.Keep(_ledger.Sent.AsSpan(member * kinds, kinds));
        _nodes.SaveOrRestore(member, state);

        // The state of a sensor that was lost with its worker ends here.
        if (state.IsRestoring && state.IsAtEnd)
            return;
        _channel.SaveOrRestore(member, state);
        _batteries?.SaveOrRestore(member, state);
    }

    private void Adopt(RegionPlan next)
    {
        _nextPlan = null;
        _nodes.Replan(next, Now);
        _channel.Replan(next);
        Exchange.Replan(next);
        _channel.CopyAll(Exchange);
    }

    private void RunDown(BatteryMeter batteries)
    {
        for (var member = 0; member < _plan.MemberCount; member++)
        {
            if (!_nodes.IsOn(member))
                continue;
            batteries.Run(member, _window, _channel.Receivers[member].OffWithin(Now, Now + _window));
            if (batteries.IsEmpty(member))
                _nodes.Drain(member, Now + _window);
        }
    }
}
