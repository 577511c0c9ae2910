using System.Net;
using System.Threading.Channels;
using Akka.Actor;
using Akka.Configuration;
using Akka.Remote;
using Akka.Remote.Transport;
using ChemNet.Orchestrator.Cluster.Membership;
using ChemNet.Orchestrator.Cluster.Transport;

namespace ChemNet.Orchestrator.Tests.Cluster;

/// <summary>An actor system on loopback with a desk, standing in for a process. Its connections can be cut.</summary>
internal sealed class Member : IAsyncDisposable
{
    private static readonly Config Cuttable = "akka.remote.dot-netty.tcp.applied-adapters = [trttl]";

    private readonly Channel<News> _news = Channel.CreateUnbounded<News>();

    private Member(Certificates? certificates, Func<Action<News>, Props> desk)
    {
        Action<News> tell = news => _news.Writer.TryWrite(news);
        System = ClusterSystem.Start(
            Station.Loopback with { Certificates = certificates },
            peer => tell(new News.Refused(peer, "TLS")),
            Cuttable);
        Desk = System.ActorOf(desk(tell), Orchestrator.Cluster.Membership.Desk.Name);
    }

    public ActorSystem System { get; }

    public IActorRef Desk { get; }

    public Address Address => Akka.Cluster.Cluster.Get(System).SelfAddress;

    public IPEndPoint Place => ClusterSystem.PlaceOf(Address);

    public static Member Found(Certificates? certificates = null) =>
        new(certificates, tell => OrchestratorDesk.Props(TimeSpan.FromMinutes(1), tell));

    public Member Knock(string name, string? version = null, Certificates? certificates = null) => new(
        certificates,
        tell => WorkerDesk.Props(
            Place, new() { Name = name, Version = version ?? Orchestrator.Cluster.Membership.Desk.Version }, tell));

    /// <summary>Waits for the next news of one kind, and skips any other.</summary>
    public async Task<T> Next<T>() where T : News
    {
        using var limit = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        while (true)
        {
            if (await _news.Reader.ReadAsync(limit.Token) is T wanted)
                return wanted;
        }
    }

    public Task Cut(Member other) => Throttle(other, Blackhole.Instance);

    public Task Mend(Member other) => Throttle(other, Unthrottled.Instance);

    public async ValueTask DisposeAsync() => await System.Terminate();

    private Task<bool> Throttle(Member other, ThrottleMode mode) =>
        ((IRemoteActorRefProvider)((ExtendedActorSystem)System).Provider).Transport.ManagementCommand(
            new SetThrottle(other.Address, ThrottleTransportAdapter.Direction.Both, mode));
}
