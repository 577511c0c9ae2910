using System.Runtime.CompilerServices;
using ChemNet.Core;
using ChemNet.Protocols.Nodes;
using ChemNet.Protocols.Pulses;
using ChemNet.RadioMedium.Regions;

namespace ChemNet.RadioMedium.Propagation;

/// <summary>
/// The pulses in and around one region, and whom each of them reaches. The order in which pulses are put on the air
/// makes no difference: only their time stamps do.
/// </summary>
internal sealed partial class RadioChannel
{
    private readonly Radio _radio;
    private readonly long _seed;
    private readonly PulseLedger _ledger;
    private readonly Receiver _receiver;
    private readonly LinkFaults _faults;
    private readonly Duration _echo;

    private readonly Buffer<Transmission> _pulses = new();
    private readonly Buffer<double> _values = new();
    private readonly Dictionary<int, Jammer> _jammers = [];
    private readonly Dictionary<int, int> _outsiders = [];
    private SignalBuffer _signals = SignalBuffer.OfThisThread;
    private RegionPlan _plan;
    private bool _isLossless;

    public RadioChannel(RegionPlan plan, MediumSetup setup, PulseLedger ledger)
    {
        (_plan, _radio, _seed, _ledger) = (plan, setup.Radio, setup.Seed, ledger);
        (_faults, _echo) = (new LinkFaults(_radio.Loss), _radio.Echo);
        _receiver = new Receiver(_radio, ledger, setup.Relays.Count > 0 ? setup.Relays : null);
        _signalReceiver = _radio.Signal is null ? null
            : _radio.Model == RadioModel.Ook ? new EnvelopeReceiver(_radio, ledger, _receiver, plan.MemberCount)
            : new CaptureReceiver(_radio, ledger, _receiver);
        Receivers = new ReceiverSchedule(plan.MemberCount, _radio.Latency + _echo);
        Replan(plan);
    }

    public ReceiverSchedule Receivers { get; }

    /// <summary>What the payloads from <see cref="Listen"/> point into, until the next <see cref="Spread"/>.</summary>
    public Buffer<double> HeardValues { get; } = new();

    private bool IsIdeal => _radio.Model == RadioModel.Ideal;

    public void SwitchOn(int member, Instant at) => Receivers.SetOnSince(member, at);

    public void SwitchOff(int member) => Receivers.SetOnSince(member, Instant.Never);

    public void Jam(Command.Jam jam)
    {
        var isSaved = _savedJammers.Remove(jam.Number, out var saved);
        if (IsIdeal || new Jammer(jam, _plan, _seed) is not { Listeners.Length: > 0 } jammer
            || !_jammers.TryAdd(jam.Number, jammer))
            return;
        if (_radio.Signal is { } signal)
            jammer.Place(_plan, signal);
        if (isSaved)
            RestoreJammer(jammer, jam.Number, saved);
        else
            jammer.SkipTo(_plan.Start);
    }

    public void Cut(Command.Cut cut) => _faults.Add(cut, _plan);

    public void Lose(Command.Loss loss) => _faults.Add(loss);

    /// <summary>Takes other links for the same members. Outsiders' pulses are dropped, and must come again.</summary>
    public void Replan(RegionPlan plan)
    {
        (_plan, _isLossless) = (plan, Array.TrueForAll(plan.Hops.Items, hop => hop.Delivery == 1));
        _faults.Replan(plan);
        _outsiders.Clear();
        for (var source = plan.MemberCount; source < plan.Sources.Length; source++)
            _outsiders.Add(plan.Sources[source].Node, source);
        foreach (var jammer in _jammers.Values.Where(_ => _radio.Signal is not null))
            jammer.Place(plan, _radio.Signal!);

        var kept = 0;
        foreach (var each in _pulses.Items)
        {
            if (each.Source < plan.MemberCount)
                _pulses.Items[kept++] = each;
        }
        _pulses.Count = kept;
    }

    /// <summary>Hands over all that the members have on the air. It follows <see cref="Replan"/>.</summary>
    public void CopyAll(BoundaryExchange exchange)
    {
        foreach (ref readonly var each in _pulses.Items)
        {
            if (each.Source >= 0)
                exchange.Copy(each.Pulse, each.Source, _values);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Send(in Pulse pulse, int member, Buffer<double> values)
    {
        _ledger.Send(pulse, member);
        Add(pulse, values.Items, member);
    }

    /// <summary>Takes in pulses that were sent in another region.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Admit(ReadOnlySpan<Pulse> pulses, ReadOnlySpan<double> values)
    {
        foreach (ref readonly var pulse in pulses)
            Add(pulse, values, _outsiders[pulse.Sender]);
    }

    /// <summary>
    /// Brings to the members the pulses that ended in the window before <paramref name="now"/>. Every pulse that starts
    /// before then must be on the air. <see cref="Listen"/> must follow for each member, on the same thread.
    /// </summary>
    /// <param name="isLast">Brings the pulses that are still on the air too.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Spread(Instant now, bool isLast)
    {
        (_receiver.From, _receiver.To) = (now - _radio.Latency, isLast ? Instant.Never : now);
        AddBursts(now);
        _signals = SignalBuffer.OfThisThread;
        _signals.Sort(_pulses.Items, _receiver.From - _echo - _echo, _radio.Latency + _echo + _echo);
        MakeRoom();
        if (_signalReceiver is null)
            Deal();
        else
            DealPowers();

        _values.Items.CopyTo(HeardValues.Resize(_values.Count));
        _pulses.Count = _values.Count = 0;
        foreach (ref readonly var each in _signals.Pulses.Items)
        {
            if (each.Pulse.End >= now - _echo)
                Add(each.Pulse, HeardValues.Items, each.Source);
        }

        _faults.Forget(now - _echo - _echo);
        if (_jammers.Count > 0)
            ForgetJammers(now - _echo - _echo);
    }

    /// <summary>Whether <see cref="Listen"/> may be left out. A receiver of powers has work even in silence.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsSilentAt(int member) =>
        _signals.Starts.Items[member] == _signals.Ends.Items[member] & _signalReceiver is null;

    /// <summary>Fills <paramref name="heard"/> with what a member hears in the window that starts now.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Listen(int member, Buffer<Arrival> heard)
    {
        var all = _signals;
        var (start, end) = (all.Starts.Items[member], all.Ends.Items[member]);
        if (_signalReceiver is null)
            _receiver.Listen(member, Receivers[member], all.All.Items[start..end], all.Pulses.Items, heard);
        else
            ListenWithPowers(member, start..end, heard);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(in Pulse pulse, ReadOnlySpan<double> values, int source)
    {
        ref var added = ref _pulses.Append();
        added.Pulse = pulse;
        added.Source = source;
        if (pulse.Payload.Count > 0)
            added.Pulse = pulse.CopyPayload(values, _values);
    }

    private void AddBursts(Instant now)
    {
        foreach (var (number, jammer) in _jammers)
        {
            while (jammer.TakeBefore(now) is { } burst)
                _pulses.Add(new Transmission(burst, ~number));
        }
    }

    /// <summary>Gives each member room for every signal that might reach it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MakeRoom()
    {
        var starts = _signals.Starts.Resize(_plan.MemberCount);
        var counts = _signals.Ends.Resize(_plan.MemberCount);
        var sent = _signals.Sent.Resize(_plan.Sources.Length);
        counts.Clear();
        sent.Clear();
        foreach (ref readonly var each in _signals.Pulses.Items)
        {
            if (each.Source >= 0)
            {
                sent[each.Source]++;
                continue;
            }
            foreach (var member in _jammers[~each.Source].Listeners)
                counts[member]++;
        }

        // In the order of the sources, so that the hops stream into the cache before they are dealt in time order.
        var hops = _plan.Hops;
        foreach (var source in _signals.Senders())
        {
            var pulses = sent[source];
            foreach (var hop in hops[source])
                counts[hop.Member] += pulses;
        }

        var total = 0;
        for (var member = 0; member < counts.Length; member++)
        {
            var count = counts[member] + sent[member];
            starts[member] = counts[member] = total;
            total = checked(total + count);
        }

        _signals.All.Resize(total);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Deal()
    {
        var pulses = _signals.Pulses.Items;
        var signals = _signals.All.Items;
        var ends = _signals.Ends.Items;
        var (hops, isClear, isIdeal) = (_plan.Hops, _isLossless && _faults.AreNone, IsIdeal);
        for (var i = 0; i < pulses.Length; i++)
        {
            var source = pulses[i].Source;
            if (source < 0)
            {
                foreach (var member in _jammers[~source].Listeners)
                    signals[ends[member]++] = new Signal(i, SignalRole.Burst);
                continue;
            }

            if (source < ends.Length && !isIdeal)
                signals[ends[source]++] = new Signal(i, SignalRole.Own);
            var reachesAll = isClear && pulses[i].Pulse.Target == Pulse.Everyone;
            var message = new Signal(i, _receiver.IsDue(pulses[i].Pulse) ? SignalRole.Message : SignalRole.Noise);
            if (reachesAll)
            {
                foreach (var hop in hops[source])
                    signals[ends[hop.Member]++] = message;
                continue;
            }

            foreach (var hop in hops[source])
            {
                if (RoleOver(hop, pulses[i]) is { } role && (role == SignalRole.Message || !isIdeal))
                    signals[ends[hop.Member]++] = role == SignalRole.Message ? message : new Signal(i, role);
            }
        }
    }

    /// <summary>
    /// What a pulse is at the end of a hop; null if no energy gets there. Settles what is lost on the way.
    /// </summary>
    private SignalRole? RoleOver(Hop hop, in Transmission transmission)
    {
        var (pulse, source) = (transmission.Pulse, transmission.Source);
        var receiver = _plan.Sources[hop.Member];
        var isCut = _faults.IsCut(pulse.Start, source, hop.Member);

        if (hop.Delivery != Hop.OutOfRange && (pulse.Target == Pulse.Everyone || pulse.Target == receiver.Node))
        {
            var delivery = hop.Delivery * (1 - _faults.LossAt(pulse.Start));
            if (!isCut
                && HashRandom.Of(_seed, _plan.Sources[source].Key, receiver.Key, pulse.Start.Nanoseconds) < delivery)
                return SignalRole.Message;
            if (_receiver.IsDue(pulse))
            {
                _ledger.Settle(pulse, hop.Member,
                    Receivers[hop.Member].Misses(pulse.Start, pulse.End) ? Reception.ReceiverOff
                    : isCut ? Reception.LinkDown
                    : Reception.LinkLoss);
            }
        }

        return isCut ? null : SignalRole.Noise;
    }

    private void ForgetJammers(Instant before)
    {
        foreach (var (number, jammer) in _jammers)
        {
            if (jammer.QuietFrom < before)
                _jammers.Remove(number);
        }
    }
}
