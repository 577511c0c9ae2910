using System.Text.Json.Nodes;
using ChemNet.Orchestrator.Hosting;
using ChemNet.Orchestrator.Placement;
using ChemNet.RadioMedium;
using ChemNet.RadioMedium.Regions;
using ChemNet.Scenarios;

namespace ChemNet.Orchestrator.Cluster.Leading;

/// <summary>Runs every region on worker processes.</summary>
internal sealed class ClusterHosts(ClusterOptions cluster) : IHosts
{
    private Muster? _muster;
    private Foreman? _foreman;

    public int Threads => _foreman?.Threads ?? 0;

    public IReadOnlyList<JsonObject> Workers => _foreman?.Workers ?? [];

    public async Task GatherAsync(Scenario scenario, RunOptions options, Action<object> tell, CancellationToken cancel)
    {
        _muster = new Muster(cluster, Foreman.PatienceIn(scenario));
        _foreman = new Foreman(scenario, options.Trace, _muster, tell);
        await _muster.GatherAsync(scenario.Boards.Any(board => board.Worker is null), _foreman.Hear, cancel);
        while (!_foreman.IsSetUp)
            _foreman.Hear(await _muster.Inbox.ReadAsync(cancel));
        _foreman.CheckCrew();
    }

    public Task<Division> StartAsync(
        Scenario scenario, RunOptions options, Instant start, Action<object> tell, CancellationToken cancel)
    {
        _ = ForwardAsync();
        return Task.FromResult(_foreman!.Place(options.Regions, start));

        async Task ForwardAsync()
        {
            await foreach (var news in _muster!.Inbox.ReadAllAsync(CancellationToken.None))
                tell(new Chore(_ => _foreman!.Hear(news)));
        }
    }

    public void Grant(Stage stage) => _foreman!.Grant(stage);

    public void Probe(int node) => _foreman!.Probe(node);

    public ValueTask DisposeAsync() => _muster?.DisposeAsync() ?? ValueTask.CompletedTask;
}
