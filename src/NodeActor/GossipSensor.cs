using ChemNet.Chemistry;
using ChemNet.RadioMedium;
using ChemNet.RadioMedium.Nodes;

namespace ChemNet.NodeActor;

/// <summary>
/// The paper's two baselines, which send packets that carry a value at the ticks of a Poisson clock. In broadcast
/// gossip every listener mixes the value into its own. In randomized gossip one neighbour moves halfway to it and
/// answers with the difference, so the sum survives even if the sender's value has changed in the meantime.
/// </summary>
internal sealed class GossipSensor : Sensor
{
    private const int Offer = 0;
    private const int Answer = 1;

    private readonly double? _mix;
    private readonly double _rate;
    private readonly ReadOnlyMemory<int> _neighbours;
    private Transmitter _transmitter;
    private RandomStream _random;
    private Instant _nextTick;
    private double _value;
    private double _reading;
    private double? _heldAt;
    private double _readWhileHeld;

    public GossipSensor(GossipSetup setup, Boot boot)
    {
        (_mix, _rate, _neighbours) = (setup.Mix, setup.Mu * setup.PaceOf(boot), boot.Neighbours);
        (_transmitter, _random) = (setup.TransmitterOf(boot), setup.StreamOf(boot, "gossip"));
        _value = _reading = boot.Reading;
        _nextTick = _neighbours.IsEmpty ? Instant.Never : After(Instant.Max(boot.At, Instant.Zero));
    }

    public override double Estimate => _heldAt ?? _value;

    public override void Advance(Advance window)
    {
        foreach (var arrival in window.Arrivals.Items)
        {
            TickUntil(arrival.At, window);
            if (arrival.Sender != Pulse.Nobody)
                Hear(arrival, window);
        }

        TickUntil(window.To, window);
        _transmitter.Flush(window);
        window.WakeAt = Instant.Min(_nextTick, _transmitter.NextStart);
    }

    public override void Read(Instant at, double reading)
    {
        if (_heldAt is null)
            _value += reading - _reading;
        else
            _readWhileHeld += reading - _reading;
        _reading = reading;
    }

    public override void Fault(Instant at, double? error)
    {
        if (error is null)
            (_value, _readWhileHeld) = (Estimate + _readWhileHeld, 0);
        _heldAt = Estimate * (1 + error);
    }

    private void Hear(Arrival packet, Advance window)
    {
        if (_mix is { } mix)
        {
            _value = (mix * Estimate) + ((1 - mix) * packet.Value);
        }
        else if (packet.Kind == Offer)
        {
            var taken = (packet.Value - Estimate) / 2;
            _value += taken;
            _transmitter.Queue(window, packet.At, Answer, packet.Sender, taken);
        }
        else
        {
            _value -= packet.Value;
        }
    }

    private void TickUntil(Instant until, Advance window)
    {
        for (; _nextTick < until; _nextTick = After(_nextTick))
        {
            var target = _mix is null ? _neighbours.Span[_random.NextIndex(_neighbours.Length)] : Pulse.Everyone;
            _transmitter.Queue(window, _nextTick, Offer, target, Estimate);
        }
    }

    private Instant After(Instant tick) =>
        tick + Duration.FromSeconds(Math.Min(_random.NextExponential() / _rate, 1e9));
}
