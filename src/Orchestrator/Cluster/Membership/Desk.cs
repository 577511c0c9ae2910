using System.Net;
using Akka.Actor;
using ChemNet.Orchestrator.Cluster.Transport;
using ChemNet.Orchestrator.Cluster.Wire;
using ChemNet.RadioMedium.Regions;
using Google.Protobuf;

namespace ChemNet.Orchestrator.Cluster.Membership;

/// <summary>
/// The one actor in a process that others talk to. It keeps a line to each of them, and never blocks.
/// </summary>
internal abstract class Desk : ReceiveActor, IWithTimers
{
    public const string Name = "desk";
    public const int Orchestrator = 0;

    protected const string Dispatcher = "akka.desk-dispatcher";

    // Raise this with every change to the .proto files, or to what a sensor computes.
    private const int Protocol = 1;

    private static readonly TimeSpan TickInterval = TimeSpan.FromMilliseconds(100);

    private readonly Dictionary<int, Line> _lines = [];
    private bool _flushIsDue;
    private TimeSpan _lastTick = Now;

    protected Desk(Action<News> tell)
    {
        Report = tell;
        Receive<Post>(Queue);
        Receive<Flush>(_ => FlushLines());
        Receive<Tick>(_ => OnTick());
    }

    /// <summary>Two processes give the same results only if they agree on this.</summary>
    public static string Version { get; } =
        $"{typeof(Desk).Assembly.GetName().Version!.ToString(3)}, protocol {Protocol}";

    public ITimerScheduler Timers { get; set; } = null!;

    protected static TimeSpan Now => Pace.Now;

    protected Akka.Cluster.Cluster Cluster { get; } = Akka.Cluster.Cluster.Get(Context.System);

    protected Action<News> Report { get; }

    protected ulong Run { get; set; }

    protected int Number { get; set; }

    protected IReadOnlyDictionary<int, Line> Lines => _lines;

    protected override void PreStart() => Timers.StartPeriodicTimer(nameof(Tick), new Tick(), TickInterval);

    // A desk that starts afresh has lost its lines, and the run would wait on them for ever.
    protected override void PreRestart(Exception reason, object message)
    {
        Report(new News.Ended($"the connection to the cluster failed: {reason.Message}"));
        base.PreRestart(reason, message);
    }

    /// <summary>
    /// Time has passed while this process was listening. Time that it spent frozen is left out, so that it does not
    /// blame its own deafness on the others.
    /// </summary>
    protected abstract void Listened(TimeSpan time);

    protected IActorRef DeskAt(IPEndPoint place) => ((ExtendedActorSystem)Context.System).Provider.ResolveActorRef(
        new RootActorPath(ClusterSystem.AddressAt(Cluster.SelfAddress, place)) / "user" / Name);

    protected void Send(IActorRef desk, Packet packet)
    {
        (packet.Run, packet.From) = (Run, Number);
        desk.Tell(packet, Self);
    }

    protected void Open(int peer, IActorRef desk) =>
        _lines.TryAdd(peer, new Line(frame => Send(desk, new() { Frame = frame })));

    protected void Close(int peer) => _lines.Remove(peer);

    // The flush goes to the back of the mailbox, so letters that are already waiting there share its frames.
    private void Queue(Post post)
    {
        _lines.GetValueOrDefault(post.To)?.Post(post.Letter);
        if (!_flushIsDue)
            Self.Tell(new Flush());
        _flushIsDue = true;
    }

    private void FlushLines()
    {
        _flushIsDue = false;
        foreach (var line in _lines.Values)
            line.Flush();
    }

    private void OnTick()
    {
        foreach (var line in _lines.Values)
            line.Tick();
        var passed = Now - _lastTick;
        _lastTick += passed;
        Listened(passed < 2 * TickInterval ? passed : TickInterval);
    }

    /// <summary>Delivers a letter once and in order, unless its receiver is lost first.</summary>
    public sealed record Post(int To, ReadOnlyMemory<byte> Letter)
    {
        public static Post Of(int to, IMessage letter) => new(to, letter.ToByteArray());
    }

    private sealed record Flush;

    private sealed record Tick;
}
