using System.Runtime.CompilerServices;
using ChemNet.Core;
using ChemNet.Protocols.Pulses;

namespace ChemNet.RadioMedium.Propagation;

/// <summary>
/// The reception rules. A pulse is judged once, in the window in which it ends: by then every pulse that could overlap
/// it has started, and so is known.
/// </summary>
/// <param name="relays">As in <see cref="MediumSetup.Relays"/>; null if there are none.</param>
internal sealed class Receiver(Radio radio, PulseLedger ledger, IReadOnlySet<int>? relays)
{
    private const int MessageBit = 1 << (int)SignalRole.Message;
    private const int BurstBit = 1 << (int)SignalRole.Burst;

    // The ook radio may make a pulse of any overlap.
    private readonly int _rolesWithRules = radio.Model == RadioModel.Ook ? ~0 : BurstBit | (1 << (int)SignalRole.Own);
    private readonly Duration _latency = radio.Latency;
    private readonly OokDetector? _detector = radio.Model == RadioModel.Ook ? new(radio) : null;

    /// <summary>The pulses to judge are those that end from this on.</summary>
    public Instant From { get; set; }

    /// <summary>And before this.</summary>
    public Instant To { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsDue(in Pulse pulse) => pulse.End >= From & pulse.End < To;

    /// <summary>Judges one member's signals, and lists what it hears in time order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Listen(
        int member,
        in ListeningTime listening,
        ReadOnlySpan<Signal> signals,
        ReadOnlySpan<Transmission> pulses,
        Buffer<Arrival> heard)
    {
        if (ledger.IsTracing || !TryListenPlainly(listening.SteadyFrom, signals, pulses, heard))
            ListenRunByRun(member, listening, signals, pulses, heard);
    }

    /// <summary>
    /// The short way for most members: a message is heard if it overlaps nothing, and has collided if it does. No
    /// branch depends on a signal, because no processor can predict them.
    /// </summary>
    /// <param name="steadyFrom">As in <see cref="ListeningTime.SteadyFrom"/>.</param>
    /// <returns>False, with nothing counted, if any other rule has a say.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private bool TryListenPlainly(
        Instant steadyFrom, ReadOnlySpan<Signal> signals, ReadOnlySpan<Transmission> pulses, Buffer<Arrival> heard)
    {
        var arrivals = heard.Resize(signals.Length);
        if (signals.IsEmpty)
            return true;
        var (first, isCounted) = (pulses[signals[0].Pulse].Pulse.Start, To > Instant.Zero);
        if (first < steadyFrom || (isCounted && first < Instant.Zero))
            return false;

        // An overlap is all bits or none, and a set of roles has a bit for each.
        var reach = first.Nanoseconds;
        int count = 0, messages = 0, rolesInRun = 0;
        foreach (var signal in signals)
        {
            ref readonly var pulse = ref pulses[signal.Pulse].Pulse;
            var (role, overlap) = (1 << (int)signal.Role, (int)((pulse.Start.Nanoseconds - reach) >> 63));
            var further = pulse.End.Nanoseconds - reach;
            reach += further & ~(further >> 63);
            messages += role & MessageBit;
            count -= rolesInRun & overlap & MessageBit;
            rolesInRun = ((rolesInRun & overlap) | role) & ~(overlap & MessageBit);
            if (((rolesInRun | role) & (overlap | BurstBit) & _rolesWithRules) != 0)
                return false;
            ref var arrival = ref arrivals[count];
            count += rolesInRun & MessageBit;
            arrival = new Arrival(pulse.End + _latency, pulse.Kind, pulse.Sender, pulse.Payload);
        }

        heard.Count = count;
        if (isCounted)
            ledger.Settle(heard: count, collided: messages - count);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ListenRunByRun(
        int member,
        in ListeningTime listening,
        ReadOnlySpan<Signal> signals,
        ReadOnlySpan<Transmission> pulses,
        Buffer<Arrival> heard)
    {
        heard.Count = 0;
        for (int first = 0, next; first < signals.Length; first = next)
        {
            ref readonly var pulse = ref pulses[signals[first].Pulse].Pulse;
            var reach = pulse.End;
            for (next = first + 1; next < signals.Length && pulses[signals[next].Pulse].Pulse.Start < reach; next++)
                reach = Instant.Max(reach, pulses[signals[next].Pulse].Pulse.End);

            var role = signals[first].Role;
            if (next > first + 1 || role == SignalRole.Burst || listening.Misses(pulse.Start, pulse.End))
            {
                Untangle(member, listening, signals[first..next], pulses, heard);
            }
            else if (role == SignalRole.Message)
            {
                ledger.Settle(pulse, member, Reception.Heard);
                heard.Add(new Arrival(pulse.End + _latency, pulse.Kind, pulse.Sender, pulse.Payload));
            }
        }
    }

    /// <summary>Judges a run of signals in which each overlaps another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Untangle(
        int member,
        in ListeningTime listening,
        ReadOnlySpan<Signal> run,
        ReadOnlySpan<Transmission> pulses,
        Buffer<Arrival> heard)
    {
        var (closer, kind) = _detector is not null ? Merge(listening, run, pulses) : (-1, 0);
        Overlaps own = new(SignalRole.Own), bursts = new(SignalRole.Burst);
        for (var i = 0; i < run.Length; i++)
        {
            ref readonly var pulse = ref pulses[run[i].Pulse].Pulse;
            if (!IsDue(pulse))
                continue;

            if (relays is not null && !listening.Misses(pulse.Start, pulse.End) && IsSpared(i, run, pulses))
            {
                ledger.Settle(pulse, member, Reception.Heard);
                heard.Add(new Arrival(pulse.End + _latency, pulse.Kind, pulse.Sender));
                continue;
            }

            var isItself = run[i].Role == SignalRole.Message && kind == pulse.Kind;
            if (i == closer)
                heard.Add(new Arrival(pulse.End + _latency, kind, isItself ? pulse.Sender : Pulse.Nobody));
            if (run[i].Role != SignalRole.Message)
                continue;

            ledger.Settle(pulse, member,
                listening.Misses(pulse.Start, pulse.End) ? Reception.ReceiverOff
                : i == closer ? (isItself ? Reception.Heard : Reception.Misread)
                : own.Touch(pulse, run, pulses) ? Reception.WhileSending
                : bursts.Touch(pulse, run, pulses) ? Reception.Interfered
                : Reception.Collided);
        }
    }

    /// <summary>Whether a message meets only its receiver's own sending, and one of the two is a relay.</summary>
    private bool IsSpared(int message, ReadOnlySpan<Signal> run, ReadOnlySpan<Transmission> pulses)
    {
        var (pulse, isRelayed) = (pulses[run[message].Pulse].Pulse, false);
        for (var i = 0; i < run.Length; i++)
        {
            ref readonly var other = ref pulses[run[i].Pulse].Pulse;
            if (i == message || other.End <= pulse.Start || pulse.End <= other.Start)
                continue;
            if (run[i].Role != SignalRole.Own)
                return false;
            isRelayed = relays!.Contains(other.Sender) || relays.Contains(pulse.Sender);
        }
        return isRelayed && run[message].Role == SignalRole.Message;
    }

    /// <summary>
    /// The ook radio sees a run as one pulse. If its shape is that of some kind, it is delivered as that kind, in the
    /// name of the signal that closes it. A run that noise closes, or that meets the receiver's own sending, is lost.
    /// </summary>
    private (int Closer, int Kind) Merge(
        in ListeningTime listening, ReadOnlySpan<Signal> run, ReadOnlySpan<Transmission> pulses)
    {
        var (closer, end) = (0, Instant.LongAgo);
        for (var i = 0; i < run.Length; i++)
        {
            if (run[i].Role == SignalRole.Own)
                return (-1, 0);
            if (pulses[run[i].Pulse].Pulse.End > end)
                (closer, end) = (i, pulses[run[i].Pulse].Pulse.End);
        }

        var start = pulses[run[0].Pulse].Pulse.Start;
        return run[closer].Role != SignalRole.Noise && !listening.Misses(start, end)
            && _detector!.KindOf(run, pulses, end - start) is { } kind
            ? (closer, kind)
            : (-1, 0);
    }

    /// <summary>
    /// Says whether signals of one role overlap a pulse. Asked in order of start, it passes over a run once.
    /// </summary>
    private struct Overlaps(SignalRole role)
    {
        private int _next;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Touch(in Pulse pulse, ReadOnlySpan<Signal> run, ReadOnlySpan<Transmission> pulses)
        {
            while (_next < run.Length && (run[_next].Role != role || pulses[run[_next].Pulse].Pulse.End <= pulse.Start))
                _next++;
            return _next < run.Length && pulses[run[_next].Pulse].Pulse.Start < pulse.End;
        }
    }
}
