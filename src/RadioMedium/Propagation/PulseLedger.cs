using System.Runtime.CompilerServices;
using ChemNet.Core;
using ChemNet.Protocols.Pulses;
using ChemNet.RadioMedium.Regions;

namespace ChemNet.RadioMedium.Propagation;

/// <summary>Accounts for every pulse that starts from t = 0 on: at its sender, and at each neighbour.</summary>
internal sealed class PulseLedger(RegionPlan plan, int kinds, TraceFilter? filter)
{
    private List<TracedPulse> _trace = [];

    /// <summary>Since the last <see cref="Take"/>.</summary>
    public RunCounters Counters { get; private set; } = new();

    /// <inheritdoc cref="Stage.Watch"/>
    public TraceFilter? Watch { get; set; }

    /// <inheritdoc cref="RegionSample.Sent"/>
    public long[] Sent { get; } = new long[plan.MemberCount * kinds];

    public bool IsTracing => (filter ?? Watch) is not null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Send(in Pulse pulse, int member)
    {
        if (pulse.Start < Instant.Zero)
            return;
        Counters.Sent++;
        Sent[(member * kinds) + pulse.Kind]++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Settle(in Pulse pulse, int member, Reception fate)
    {
        if (pulse.Start < Instant.Zero)
            return;
        Counters.Receptions[(int)fate]++;
        if (IsTracing)
            Trace(pulse, plan.Sources[member].Node, fate);
    }

    /// <summary>For pulses that start from t = 0 on, and are not traced.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Settle(int heard, int collided)
    {
        var receptions = Counters.Receptions;
        receptions[(int)Reception.Collided] += collided;
        receptions[(int)Reception.Heard] += heard;
    }

    public (RunCounters Tally, IReadOnlyList<TracedPulse> Trace) Take()
    {
        var taken = (Counters, _trace);
        (Counters, _trace) = (new(), []);
        return taken;
    }

    private void Trace(in Pulse pulse, int receiver, Reception fate)
    {
        if (filter?.Picks(pulse, receiver) == true || Watch?.Picks(pulse, receiver) == true)
            _trace.Add(new TracedPulse(pulse, receiver, fate));
    }
}
