using System.Text.Json.Nodes;
using ChemNet.Orchestrator.Cluster.Membership;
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

    public async Task<Division> StartAsync(
        Scenario scenario, RunOptions options, Instant start, Action<object> tell, CancellationToken cancel)
    {
        var muster = _muster = new Muster(cluster, Foreman.PatienceIn(scenario));
        var foreman = _foreman = new Foreman(scenario, options.Trace, muster, tell);
        await muster.GatherAsync(scenario.Boards.Any(board => board.Worker is null), foreman.Hear, cancel);
        var division = foreman.Place(options.Regions, start);
        _ = muster.ForwardAsync(news => tell(new Chore(_ => foreman.Hear(news))));
        return division;
    }

    public void Grant(Stage stage) => _foreman!.Grant(stage);

    public void Probe(int node) => _foreman!.Probe(node);

    public ValueTask DisposeAsync() => _muster?.DisposeAsync() ?? ValueTask.CompletedTask;
}
