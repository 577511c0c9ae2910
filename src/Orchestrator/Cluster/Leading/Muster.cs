using System.Net;
using System.Threading.Channels;
using Akka.Actor;
using ChemNet.Orchestrator.Cluster.Membership;
using ChemNet.Orchestrator.Cluster.Transport;
using ChemNet.Orchestrator.Cluster.Wire.Letters;
using ChemNet.Scenarios.Text;

namespace ChemNet.Orchestrator.Cluster.Leading;

/// <summary>The orchestrator's end of a cluster: its actor system, its desk and its local worker processes.</summary>
internal sealed class Muster : IAsyncDisposable
{
    private static readonly TimeSpan LocalStartTime = TimeSpan.FromMinutes(1);

    private readonly ClusterOptions _options;
    private readonly Channel<News> _news = Channel.CreateUnbounded<News>();
    private readonly LocalWorkers _local = new();
    private readonly ActorSystem _system;
    private readonly IActorRef _desk;
    private readonly IPEndPoint _place;

    public Muster(ClusterOptions options, TimeSpan grace)
    {
        _options = options;
        _system = ClusterSystem.Start(options.Station, peer => _desk?.Tell(Distrusted(peer)));
        _desk = _system.ActorOf(OrchestratorDesk.Props(grace, news => _news.Writer.TryWrite(news)), Desk.Name);
        _place = ClusterSystem.PlaceOf(Akka.Cluster.Cluster.Get(_system).SelfAddress);
    }

    public ChannelReader<News> Inbox => _news.Reader;

    /// <summary>
    /// Starts the local workers, and waits until they have joined or died and enough others are there.
    /// </summary>
    /// <param name="hasBoards">Whether the scenario has boards on this machine's ports.</param>
    /// <param name="hear">Takes all news meanwhile.</param>
    /// <exception cref="IOException">The others did not come in time.</exception>
    public async Task GatherAsync(bool hasBoards, Action<News> hear, CancellationToken cancel)
    {
        var starting = Enumerable.Range(1, _options.Local).Select(LocalWorkers.NameOf).ToHashSet();
        foreach (var name in starting)
            Start(name, _options.Threads ?? (Environment.ProcessorCount + _options.Local - 1) / _options.Local);
        if (hasBoards && starting.Add(LocalWorkers.ForBoards))
            Start(LocalWorkers.ForBoards, threads: 1);
        var wanted = starting.Count + _options.Awaited;
        if (_options.Awaited > 0)
        {
            _options.Say($"Waiting for {_options.Awaited} to join with: "
                + string.Join(' ', ["chemnet worker --join", $"{_place}", .. _options.Security.Flags]));
        }

        using var waiting = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        var limit = _options.Awaited == 0 ? LocalStartTime : _options.WaitAtMost;
        waiting.CancelAfter(limit ?? Timeout.InfiniteTimeSpan);
        HashSet<Worker> others = [];
        try
        {
            while (starting.Count > 0 || others.Count < _options.Awaited)
            {
                var news = await _news.Reader.ReadAsync(waiting.Token);
                hear(news);
                if (Progress(news) is { } progress)
                    _options.Say(UserText.Printable(progress));
            }
        }
        catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
        {
            var missing = starting.Count + Math.Max(0, _options.Awaited - others.Count);
            throw new IOException(
                $"only {wanted - missing} of {wanted} workers joined within {limit?.TotalSeconds} s.");
        }

        string? Progress(News news) => news switch
        {
            News.Exited exited when starting.Remove(exited.Name) => null,
            News.Joined { Worker: var worker } when _local.Has(worker) && starting.Remove(worker.Name) => null,
            News.Joined { Worker: var worker } when !_local.Has(worker) && others.Add(worker) =>
                $"{worker.Name} joined from {worker.Place.Address}: {others.Count} of {_options.Awaited}.",
            News.Lost lost when others.Remove(lost.Worker) =>
                $"{lost.Worker.Name} is gone, because {lost.Cause}: {others.Count} of {_options.Awaited}.",
            News.Refused refused => $"Refused {refused.Who}: {refused.Cause}.",
            _ => null,
        };
    }

    public void Send(int worker, Letter letter) => _desk.Tell(Desk.Post.Of(worker, letter));

    public void Allow(TimeSpan silence) => _desk.Tell(new OrchestratorDesk.Grace(silence));

    public void Kill(string name) => _local.Kill(name);

    public async ValueTask DisposeAsync()
    {
        _news.Writer.Complete();
        _desk.Tell(new OrchestratorDesk.Adjourn());
        await _desk.WatchAsync();
        await Task.WhenAll(_local.DisposeAsync().AsTask(), _system.Terminate());
    }

    private void Start(string name, int threads) => _local.Start(name, _place, _options.Security, threads, code =>
        _desk.Tell(new News.Exited(name, $"it exited with code {code}")));

    // The port differs with each attempt.
    private static News.Refused Distrusted(string peer) => new(
        IPEndPoint.TryParse(peer, out var place) ? $"{place.Address}" : peer, "its certificate is not this cluster's");
}
