using ChemNet.Core;
using ChemNet.Protocols.Nodes;
using ChemNet.Protocols.Pulses;

namespace ChemNet.Protocols.Code;

/// <summary>A sensor that runs a <see cref="SensorProtocol"/>: it turns each window into calls in time order.</summary>
internal sealed partial class CodeSensor : Sensor
{
    private const int MostTimersAtOnce = 1_000_000;

    private readonly CodeSetup _setup;
    private readonly SensorProtocol _protocol;
    private readonly double _pace;
    private ReadOnlyMemory<int> _neighbours;
    private Transmitter _transmitter;
    private TimerQueue _timers = new();
    private RandomStream _random;
    private Instant _now;
    private double _reading;
    private double? _heldAt;
    private long _unsent;

    // Null while the receiver is on.
    private Instant? _offSince;
    private Duration _offBefore;

    // The one that is being run. What the protocol does between two windows reaches the medium in the second.
    private Advance? _window;
    private bool _isSwitchUntold;
    private bool _isBeingRead;

    public CodeSensor(CodeSetup setup, Boot boot)
    {
        (_setup, _pace, _neighbours, Address) = (setup, setup.PaceOf(boot), boot.Neighbours, boot.Node);
        (_now, _reading) = (boot.At, boot.Reading);

        // Another name would change the results of every gossip run.
        (_transmitter, _random) = (setup.TransmitterOf(boot), setup.StreamOf(boot, "gossip"));
        _protocol = setup.Code.Create();
        _protocol.Start(this);
    }

    public override double Estimate
    {
        get
        {
            _isBeingRead = true;
            var estimate = _heldAt ?? _protocol.Estimate;
            _isBeingRead = false;
            return double.IsFinite(estimate) ? estimate : throw new InvalidOperationException(
                $"{_protocol.GetType().Name}.Estimate is {estimate}. It must be a finite number.");
        }
    }

    public override IEnumerable<object> Hints => [this, _protocol, _transmitter.Hint];

    public override Duration ReceiverOffUntil(Instant at) => _offBefore + (at - (_offSince ?? at));

    public override void Relink(ReadOnlyMemory<int> neighbours) => _neighbours = neighbours;

    public override void Advance(Advance window)
    {
        _window = window;
        if (_isSwitchUntold)
            window.Switches.Add(window.From);
        foreach (ref readonly var arrival in window.Arrivals.Items)
        {
            RunTimersBefore(arrival.At);
            _now = arrival.At;
            if (_setup.Code.Types[arrival.Kind] is PulseType pulse)
                _protocol.OnPulse(this, pulse);
            else
                _protocol.OnPacket(this, PacketOf(arrival, window));
        }

        RunTimersBefore(window.To);
        _transmitter.Flush(window);
        window.Unsent += _unsent;
        window.WakeAt = Instant.Min(_timers.NextDue, _transmitter.NextStart);
        (_window, _unsent, _isSwitchUntold) = (null, 0, false);
    }

    public override void Read(Instant at, double reading)
    {
        var previous = _reading;
        (_now, _reading) = (at, reading);
        _protocol.OnReading(this, previous);
    }

    public override void Fault(Instant at, double? error)
    {
        (_now, _heldAt) = (at, Estimate * (1 + error));
        _protocol.OnFault(this, _heldAt);
    }

    public override void SaveOrRestore(StateArchive state)
    {
        _transmitter.SaveOrRestore(state);
        _timers.SaveOrRestore(state);
        state.Keep(ref _random);
        state.Keep(ref _now);
        state.Keep(ref _reading);
        state.Keep(ref _heldAt);
        state.Keep(ref _unsent);
        state.Keep(ref _offSince);
        state.Keep(ref _offBefore);
        state.Keep(ref _isSwitchUntold);
        _isBeingRead = true;
        try
        {
            ProtocolState.SaveOrRestore(state, _protocol, this, _setup.Code);
        }
        finally
        {
            _isBeingRead = false;
        }
    }

    private ReceivedPacket PacketOf(in Arrival arrival, Advance window) => new(
        (PacketType)_setup.Code.Types[arrival.Kind], arrival.Sender, arrival.Payload.In(window.HeardValues.Items));

    private void RunTimersBefore(Instant until)
    {
        for (var atOnce = 0; _timers.NextDue is var due && due < until;)
        {
            (atOnce, _now) = (due == _now ? atOnce + 1 : 0, due);
            var timer = _timers.TakeNext();
            if (atOnce > MostTimersAtOnce)
            {
                throw new RunawayException($"timer {timer} keeps running out at the same instant, so time cannot pass. "
                    + "Set it for more than 0 s.");
            }

            _protocol.OnTimer(this, timer);
        }
    }
}
