using System.Net;
using System.Net.Sockets;
using Akka.Actor;
using ChemNet.Cluster.Membership;
using ChemNet.Cluster.Transport;
using ChemNet.Cluster.Wire;
using ChemNet.Core;
using ChemNet.Orchestrator.Hosting;
using ChemNet.Protocols.Code;

namespace ChemNet.Cluster.Serving;

public sealed record WorkerOptions(HostAndPort Join, string Name, int Threads, ClusterSecurity Security)
{
    public HostAndPort? Listen { get; init; }

    public HostAndPort? Advertise { get; init; }
}

/// <summary>
/// A worker process: it serves one run after another. Each gets new actor systems, because a cluster that has given a
/// member up never hears that system again, and so that nothing of one run can reach the next.
/// </summary>
/// <param name="say">Takes a sentence for the user.</param>
public sealed class WorkerService(WorkerOptions options, Action<string> say)
{
    private const string Unanswered = "something listens there, but does not answer. Give --join the very address "
        + "that the run printed, give both sides the same --certs or neither, and let the run connect back";

    private static readonly TimeSpan Retry = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan RetryAfterRefusal = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan AnswerTime = TimeSpan.FromSeconds(8);

    // Docker kills a container 10 s after it has asked it to stop.
    private static readonly TimeSpan HandOverTime = TimeSpan.FromSeconds(8);

    private readonly ulong _instance = (ulong)Random.Shared.NextInt64();
    private int _attempts;
    private string? _complaint;
    private IActorRef? _endpoint;

    /// <summary>Tells the run, if there is one, that this process is about to end for want of memory.</summary>
    public void ReportOutOfMemory() => _endpoint?.Tell(new WorkerEndpoint.Leave(Worker.OutOfMemory));

    /// <summary>Ends only by being cancelled. It then lets the run that it is in take its sensors over.</summary>
    /// <exception cref="InputException">An address is not allowed, or cannot be listened on.</exception>
    public async Task RunAsync(CancellationToken cancel)
    {
        options.Security.Permit(options.Join, options.Join.TryResolve()?.Address);
        ListenAddress.At(options.Listen, options.Advertise, options.Security);
        while (true)
        {
            if (_complaint is null)
                say($"Waiting for a run at {options.Join}.");
            var orchestrator = await FindAsync(cancel);
            var listening = ListenAddress.At(options.Listen, options.Advertise, options.Security, orchestrator);
            var complaint = await ServeAsync(listening, orchestrator, cancel);
            cancel.ThrowIfCancellationRequested();

            // A run that was just ending is no cause for complaint.
            if (complaint == Unanswered && !await IsListeningAsync(orchestrator, cancel))
                continue;
            if (complaint is not null && complaint != _complaint)
                say($"Could not join the run at {options.Join}: {complaint}. Trying on.");
            _complaint = complaint;
            await Task.Delay(complaint is null ? Retry : RetryAfterRefusal, cancel);
        }
    }

    // Starting an actor system blocks until the pool has done some work. On a pool of two, both threads would wait.
    private static Task<ActorSystem> OnOwnThread(Func<ActorSystem> start) => Task.Factory.StartNew(
        start, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private static async Task<bool> IsListeningAsync(IPEndPoint place, CancellationToken cancel) =>
        await TryConnectAsync(place, cancel) == SocketError.Success;

    private static async Task<SocketError> TryConnectAsync(IPEndPoint place, CancellationToken cancel)
    {
        using var socket = new Socket(place.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            // What follows must not run on the one thread that serves all sockets.
            await socket.ConnectAsync(place, cancel).AsTask().WaitAsync(RetryAfterRefusal, cancel)
                .ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
            return SocketError.Success;
        }
        catch (Exception failure) when (failure is SocketException or TimeoutException)
        {
            return (failure as SocketException)?.SocketErrorCode ?? SocketError.TimedOut;
        }
    }

    // A process that is paused or cut off keeps its port. One that has died does not, or comes back elsewhere.
    private async Task LeaveIfGoneAsync(IActorRef endpoint, IPEndPoint orchestrator)
    {
        if (await TryConnectAsync(orchestrator, CancellationToken.None) is var answer and not SocketError.Success
            && (answer == SocketError.ConnectionRefused || options.Join.TryResolve()?.Equals(orchestrator) == false))
        {
            endpoint.Tell(new WorkerEndpoint.Leave("the orchestrator has ended"));
        }
    }

    private static async Task LeaveAsync(IActorRef endpoint)
    {
        endpoint.Tell(new WorkerEndpoint.AskToLeave());
        await Task.Delay(HandOverTime);
        endpoint.Tell(new WorkerEndpoint.Leave(Worker.Stopped));
    }

    // The name is looked up each time, since a container gets its address only when it starts.
    private async Task<IPEndPoint> FindAsync(CancellationToken cancel)
    {
        for (var tries = 0; ; tries++)
        {
            if (options.Join.TryResolve() is { } place)
            {
                options.Security.Permit(options.Join, place.Address);
                if (await IsListeningAsync(place, cancel))
                    return place;
            }
            else if (tries == 0)
            {
                say($"The host '{options.Join.Host}' is unknown at present.");
            }
            await Task.Delay(Retry, cancel);
        }
    }

    /// <returns>Why the run did not let this worker in; null if it did.</returns>
    private async Task<string?> ServeAsync(ListenAddress listening, IPEndPoint orchestrator, CancellationToken cancel)
    {
        var admitted = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var ended = new TaskCompletionSource<string>(TaskCreationOptions.RunContinuationsAsynchronously);
        var starting = OnOwnThread(() => HostSystem.Create(options.Threads));
        var cluster = await OnOwnThread(() => ClusterSystem.Start(listening, _ =>
        {
            if (!admitted.Task.IsCompleted)
                ended.TrySetResult("its certificate is from another cluster. Copy the run's --certs folder here");
        }));
        var regions = await starting;
        var relay = regions.ActorOf(WorkerRelay.Props(say), "relay");
        var inbox = await relay.Ask<IActorRef>(new WorkerRelay.FindInbox(), CancellationToken.None);
        var hello = new Hello
        {
            Version = BuildVersion.Current,
            Name = options.Name,
            Process = Environment.ProcessId,
            Threads = options.Threads,
            Instance = _instance,
            Attempt = ++_attempts,
            Arithmetic = Arithmetic.Fingerprint,
            Plugins = { ProtocolCatalog.OfProcess.Plugins.Select(plugin => plugin.Hash) },
        };
        var endpoint = cluster.ActorOf(WorkerEndpoint.Props(orchestrator, hello, Hear), ClusterEndpoint.Name);
        _endpoint = endpoint;
        await using (cancel.Register(() => _ = LeaveAsync(endpoint)))
        {
            // An overloaded machine may need longer, and starting over only adds to its load.
            var patience = _complaint == Unanswered ? 4 * AnswerTime : AnswerTime;
            await Task.WhenAny(admitted.Task, ended.Task, Task.Delay(patience, CancellationToken.None));
            if (admitted.Task.IsCompleted)
            {
                say($"Joined the run at {options.Join} as {options.Name}.");
                await Task.WhenAny(ended.Task, cluster.WhenTerminated);
                ended.TrySetResult("its connection was shut down");
                say($"Left the run: {await ended.Task}.");
            }
        }

        await relay.Ask(new WorkerRelay.Finish(), CancellationToken.None);

        // Stopping a million actors takes a while, and nothing depends on it.
        _ = regions.Terminate();
        await cluster.Terminate();
        ended.TrySetResult(Unanswered);
        return admitted.Task.IsCompleted ? null : await ended.Task;

        void Hear(MembershipEvent notice)
        {
            var isFromPeer = notice is MembershipEvent.Message { From: not ClusterEndpoint.Orchestrator };
            (isFromPeer ? inbox : relay).Tell(notice, ActorRefs.NoSender);
            if (notice is MembershipEvent.Admitted)
                admitted.TrySetResult();
            else if (notice is MembershipEvent.Ended end)
                ended.TrySetResult(end.Cause);
            else if (notice is MembershipEvent.Silence && _endpoint is { } waiting)
                _ = Task.Run(() => LeaveIfGoneAsync(waiting, orchestrator), CancellationToken.None);
        }
    }
}
