using Akka.Actor;
using ChemNet.RadioMedium.Nodes;
using ChemNet.RadioMedium.Propagation;

namespace ChemNet.RadioMedium.Regions;

/// <summary>What all the media of a run have in common.</summary>
/// <param name="PropsOf">The actor for a node. It must run on the <see cref="InlineDispatcher"/>.</param>
internal sealed record MediumSetup(Radio Radio, long Seed, Func<int, Props> PropsOf, TraceFilter? Trace = null);

/// <summary>One region's nodes and air, and the order of the work in a window.</summary>
internal sealed class Region
{
    private readonly RegionPlan _plan;
    private readonly Duration _window;
    private readonly Ledger _ledger;
    private readonly Air _air;
    private readonly Roster _roster;
    private readonly Advance _advance = new();

    public Region(IActorContext context, RegionPlan plan, MediumSetup setup)
    {
        (_plan, _window, Now) = (plan, setup.Radio.Latency, plan.Start);
        _ledger = new Ledger(plan, setup.Radio.Airtimes.Count, setup.Trace);
        _air = new Air(plan, setup.Radio, setup.Seed, _ledger);
        _roster = new Roster(context, plan, setup.PropsOf, _air);
        Border = new Border(plan, _window);
    }

    /// <summary>The start of the next window.</summary>
    public Instant Now { get; private set; }

    public Border Border { get; }

    public void Apply(Command command)
    {
        switch (command)
        {
            case Command.ForNode forNode:
                _roster.Apply(forNode);
                break;
            case Command.Jam jam:
                _air.Jam(jam);
                break;
            case Command.Cut cut:
                _air.Cut(cut);
                break;
        }
    }

    public RegionSample Observe() => _roster.Observe(Now, _ledger.Sent);

    public Dictionary<string, double>? Inspect(int node) => _roster.Inspect(node, Now);

    /// <summary>Gives each node what it hears in the next window, and puts what it sends on the air.</summary>
    public void RunWindow()
    {
        Border.Import(Now, _air);
        _air.Spread(Now, isLast: false);
        var call = _advance;
        (call.From, call.To, call.Reactions, call.Unsent) = (Now, Now + _window, 0, 0);
        for (int member = 0, members = _plan.MemberCount; member < members; member++)
        {
            _air.Listen(member, call.Arrivals);
            _roster.Advance(member, call);
            foreach (ref readonly var pulse in call.Sent.Items)
            {
                _air.Send(pulse, member);
                Border.Copy(pulse, member);
            }
        }

        if (Now >= Instant.Zero)
        {
            _ledger.Tally.Reactions += call.Reactions;
            _ledger.Tally.Unsent += call.Unsent;
        }

        Now += _window;
    }

    /// <summary>Settles the pulses that have not been judged yet, so that the counts add up.</summary>
    public void Close()
    {
        Border.Import(Now, _air);
        _air.Spread(Now, isLast: true);
        for (var member = 0; member < _plan.MemberCount; member++)
            _air.Listen(member, _advance.Arrivals);
    }

    public RegionReport Report(long stage, RegionSample? sample, float[] latenessMs, TimeSpan busy)
    {
        var (tally, trace) = _ledger.Take();
        return new RegionReport(_plan.Number, stage, sample, tally, _roster.TakeNotes(), trace, latenessMs, busy);
    }
}
