using System.Net;
using Akka.Actor;
using ChemNet.Cluster.Transport;
using ChemNet.Cluster.Wire;
using ChemNet.RadioMedium.Regions;
using Google.Protobuf;

namespace ChemNet.Cluster.Membership;

/// <summary>
/// The one actor in a process that others talk to. It keeps a line to each of them. It runs on the thread that tells
/// it, so neither it nor what it reports to may block.
/// </summary>
internal abstract class ClusterEndpoint : ReceiveActor, IWithTimers
{
    public const string Name = "endpoint";
    public const int Orchestrator = 0;

    protected const string Dispatcher = "akka.endpoint-dispatcher";

    private static readonly TimeSpan TickInterval = TimeSpan.FromMilliseconds(100);

    private readonly Dictionary<int, PeerConnection> _lines = [];
    private bool _flushIsDue;
    private TimeSpan _lastTick = Now;

    protected ClusterEndpoint(Action<MembershipEvent> tell)
    {
        Report = tell;
        Receive<List<Post>>(posts => posts.ForEach(Queue));
        Receive<Post>(Queue);
        Receive<Flush>(_ => FlushLines());
        Receive<Tick>(_ => OnTick());
    }

    public ITimerScheduler Timers { get; set; } = null!;

    protected static TimeSpan Now => Pace.Now;

    protected Akka.Cluster.Cluster Cluster { get; } = Akka.Cluster.Cluster.Get(Context.System);

    protected Action<MembershipEvent> Report { get; }

    protected ulong Run { get; set; }

    protected int Number { get; set; }

    protected IReadOnlyDictionary<int, PeerConnection> Channels => _lines;

    protected override void PreStart() => Timers.StartPeriodicTimer(nameof(Tick), new Tick(), TickInterval);

    // An endpoint that starts afresh has lost its lines, and the run would wait on them for ever.
    protected override void PreRestart(Exception reason, object message)
    {
        Report(new MembershipEvent.Ended($"the connection to the cluster failed: {reason.Message}"));
        base.PreRestart(reason, message);
    }

    /// <summary>
    /// Time has passed while this process was listening. Time that it spent frozen is left out, so that it does not
    /// blame its own deafness on the others.
    /// </summary>
    protected abstract void Listened(TimeSpan time);

    protected IActorRef EndpointAt(IPEndPoint place) => ((ExtendedActorSystem)Context.System).Provider.ResolveActorRef(
        new RootActorPath(ClusterSystem.AddressAt(Cluster.SelfAddress, place)) / "user" / Name);

    protected void Send(IActorRef endpoint, Packet packet)
    {
        (packet.Run, packet.From) = (Run, Number);
        endpoint.Tell(packet, Self);
    }

    protected void Open(int peer, IActorRef endpoint) =>
        _lines.TryAdd(peer, new PeerConnection(packet => Send(endpoint, packet)));

    protected void Close(int peer) => _lines.Remove(peer);

    /// <summary>Reports the messages that a packet with a frame completes.</summary>
    protected void Deliver(Packet packet)
    {
        foreach (var message in _lines[packet.From].Receive(packet))
            Report(new MembershipEvent.Message(packet.From, message));
    }

    // The flush goes to the back of the mailbox, so messages that are already waiting there share its frames.
    private void Queue(Post post)
    {
        _lines.GetValueOrDefault(post.To)?.Post(post.Message, post.IsBulk);
        if (!_flushIsDue)
            Self.Tell(new Flush());
        _flushIsDue = true;
    }

    private void FlushLines()
    {
        _flushIsDue = false;
        foreach (var channel in _lines.Values)
            channel.Flush();
    }

    private void OnTick()
    {
        foreach (var channel in _lines.Values)
            channel.Tick();
        var passed = Now - _lastTick;
        _lastTick += passed;
        Listened(passed < 2 * TickInterval ? passed : TickInterval);
    }

    /// <summary>Delivers a message once and in order, unless its receiver is lost first.</summary>
    /// <param name="IsBulk">If so, it keeps its order only among its like, and holds up no other message.</param>
    public sealed record Post(int To, ReadOnlyMemory<byte> Message, bool IsBulk = false)
    {
        public static Post Of(int to, IMessage message) => new(to, message.ToByteArray());
    }

    private sealed record Flush;

    private sealed record Tick;
}
