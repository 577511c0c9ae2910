using System.Net;
using Akka.Actor;
using Akka.Remote;
using ChemNet.Orchestrator.Cluster.Transport;
using ChemNet.Orchestrator.Cluster.Wire;

namespace ChemNet.Orchestrator.Cluster.Membership;

/// <summary>
/// Knocks until a run lets this worker in, then keeps it in touch until the run or the connection ends.
/// </summary>
internal sealed class WorkerDesk : Desk
{
    /// <summary>An orchestrator that is silent for this long is taken for dead.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private readonly Hello _hello;
    private readonly IActorRef _orchestrator;
    private readonly ClockOffset _clock = new();
    private readonly HashSet<int> _forgotten = [];
    private TimeSpan _processorTimeBefore;
    private TimeSpan _silent;
    private (long Bytes, long Resent) _onClosedLines;

    public WorkerDesk(IPEndPoint orchestrator, Hello hello, Action<News> tell)
        : base(tell)
    {
        (_orchestrator, _hello) = (DeskAt(orchestrator), hello);
        Receive<Packet>(packet => packet.Goodbye is not null, packet => End(packet.Goodbye.Reason));
        Receive<Packet>(packet => !IsAdmitted && packet.Welcome is not null, Enter);
        Receive<Packet>(packet => IsAdmitted && packet.Run == Run, Hear);
        Receive<Meet>(peer => Open(peer.Number, DeskAt(peer.Place)));
        Receive<Forget>(peer => StopHearing(peer.Number));
        Receive<Leave>(leave => SayGoodbye(leave.Cause));
        Receive<ThisActorSystemQuarantinedEvent>(_ => End("the run went on without this worker"));
    }

    private bool IsAdmitted => Number != Orchestrator;

    public static Props Props(IPEndPoint orchestrator, Hello hello, Action<News> tell) =>
        Akka.Actor.Props.Create(() => new WorkerDesk(orchestrator, hello, tell)).WithDispatcher(Dispatcher);

    protected override void PreStart()
    {
        base.PreStart();
        Context.System.EventStream.Subscribe(Self, typeof(ThisActorSystemQuarantinedEvent));
        Listened(TimeSpan.Zero);
    }

    protected override void Listened(TimeSpan time)
    {
        if (!IsAdmitted)
            Send(_orchestrator, new() { Hello = _hello });
        else if ((_silent += time) >= Patience)
            End($"the orchestrator was silent for {Patience.TotalSeconds} s");
        else
            Ping();
    }

    private void Enter(Packet welcome)
    {
        (Run, Number) = (welcome.Run, welcome.Welcome.Number);
        _processorTimeBefore = Environment.CpuUsage.TotalTime;
        Open(Orchestrator, _orchestrator);
        Cluster.Join(_orchestrator.Path.Address);
        Report(new News.Admitted(Self, Number));
        Ping();
    }

    private void Hear(Packet packet)
    {
        if (packet.From == Orchestrator)
            _silent = TimeSpan.Zero;
        if (packet.Pong is { } pong)
        {
            _clock.Add(WallTime.Decode(pong.Sent), WallTime.Decode(pong.Clock), Now);
            Report(new News.Clock(_clock.Ahead));
            if (!_clock.IsKnown)
                Ping();
        }
        else if (packet.Frame is { } frame && !_forgotten.Contains(packet.From))
        {
            // A neighbour's first pulses may overtake the letter that introduces it.
            if (!Lines.ContainsKey(packet.From))
                Open(packet.From, Sender);
            Lines[packet.From].Receive(frame).ForEach(letter => Report(new News.Letter(packet.From, letter)));
        }
    }

    private void Ping()
    {
        var vitals = new Vitals
        {
            ProcessorTime = WallTime.Encode(Environment.CpuUsage.TotalTime - _processorTimeBefore),
            MemoryBytes = Environment.WorkingSet,
            BytesToOrchestrator = Lines[Orchestrator].BytesSent,
            BytesToWorkers =
                _onClosedLines.Bytes + Lines.Values.Sum(line => line.BytesSent) - Lines[Orchestrator].BytesSent,
            ResentFrames = _onClosedLines.Resent + Lines.Values.Sum(line => line.FramesResent),
            ClockOffset = WallTime.Encode(-_clock.Ahead),
            RoundTrip = WallTime.Encode(_clock.RoundTrip),
        };
        var ping = new Ping { Sent = WallTime.Encode(Now), ClockRead = _clock.IsKnown, Vitals = vitals };
        Send(_orchestrator, new() { Ping = ping });
    }

    private void StopHearing(int peer)
    {
        if (Lines.TryGetValue(peer, out var line))
            _onClosedLines = (_onClosedLines.Bytes + line.BytesSent, _onClosedLines.Resent + line.FramesResent);
        _forgotten.Add(peer);
        Close(peer);
    }

    private void SayGoodbye(string cause)
    {
        if (IsAdmitted)
            Send(_orchestrator, new() { Goodbye = new() { Reason = cause } });
        End(cause);
    }

    private void End(string cause)
    {
        Report(new News.Ended(cause));
        Context.Stop(Self);
    }

    /// <summary>Opens a line to another worker.</summary>
    public sealed record Meet(int Number, IPEndPoint Place);

    /// <summary>Closes the line to a lost worker for good. Whatever it says if it wakes is ignored.</summary>
    public sealed record Forget(int Number);

    /// <summary>Tells the orchestrator that this worker is going, so that it need not wait to find out.</summary>
    public sealed record Leave(string Cause);
}
