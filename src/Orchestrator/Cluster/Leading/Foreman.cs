using System.Text.Json.Nodes;
using ChemNet.Orchestrator.Cluster.Membership;
using ChemNet.Orchestrator.Cluster.Wire;
using ChemNet.Orchestrator.Hosting;
using ChemNet.Orchestrator.Placement;
using ChemNet.Orchestrator.Running;
using ChemNet.RadioMedium;
using ChemNet.RadioMedium.Regions;
using ChemNet.Results;
using ChemNet.Scenarios;
using Letters = ChemNet.Orchestrator.Cluster.Wire.Letters;

namespace ChemNet.Orchestrator.Cluster.Leading;

/// <summary>
/// Hands a run's regions and stages to its workers, and decides what follows when one is lost. Only the run's own loop
/// calls it, so a change of layout always falls between two grants, and reaches every worker in that place.
/// </summary>
/// <param name="tell">Takes what <see cref="IHosts.StartAsync"/> promises.</param>
internal sealed class Foreman(Scenario scenario, TraceFilter? trace, Muster muster, Action<object> tell)
{
    private const string NoWorker = "no worker is left";

    private readonly Crew _crew = new();
    private readonly Queue<KillWorker> _kills = new(scenario.Cluster.Kills);
    private readonly List<(int Worker, int Node)> _probes = [];
    private readonly List<(Instant Due, int[] Regions)> _orphans = [];
    private readonly HashSet<int> _settingUp = [];
    private Dealer? _dealer;
    private Stage? _granted;
    private Instant _reached;
    private TimeSpan _grace;

    public int Threads =>
        _crew.Working.Sum(worker => Math.Min(worker.Threads, Holdings.RegionsOf(worker.Number).Length));

    public IReadOnlyList<JsonObject> Workers => _crew.Describe();

    /// <summary>Whether every worker has read the model and opened its boards' ports.</summary>
    public bool IsSetUp => _settingUp.Count == 0;

    private Dealer Dealer => _dealer ?? throw new InvalidOperationException("The regions are not placed yet.");

    private Holdings Holdings => Dealer.Holdings;

    /// <summary>How long a worker may be silent while the run is not keeping time anyway.</summary>
    public static TimeSpan PatienceIn(Scenario scenario) =>
        TimeSpan.FromSeconds(Math.Max(5, scenario.Cluster.Grace.Seconds));

    /// <exception cref="IOException">Every worker has died already.</exception>
    /// <exception cref="Chemistry.InputException">A board's worker is not there.</exception>
    public void CheckCrew()
    {
        if (_crew.ForSensors.Count == 0)
            throw new IOException("every worker died before the run began.");
        foreach (var board in scenario.Boards)
            _crew.HolderOf(board);
    }

    public Division Place(int? regions, Instant start) =>
        (_dealer = new Dealer(scenario, regions, start, _crew, muster)).Holdings.Division;

    public void Grant(Stage stage)
    {
        _granted = stage;
        foreach (var (worker, share) in Holdings.Share(stage))
            muster.Send(worker, new() { Stage = StageCodec.Encode(share) });
        if (Holdings.Vacant(stage) is { } vacant)
            tell(vacant);
        if (_orphans.Exists(orphans => orphans.Due <= stage.To))
            tell(new Chore(Respawn));

        // Haste is worth a false alarm only while there is a wall clock to hold. An overloaded worker gets longer.
        var grace = TimeSpan.FromSeconds(scenario.Cluster.Grace.Seconds);
        if (stage.Pace is not { } pace || Pace.Now - pace.WallAt(stage.From) > 2 * grace)
            grace = PatienceIn(scenario);
        if (grace != _grace)
            muster.Allow(_grace = grace);
    }

    public void Probe(int node)
    {
        if (Holdings.OwnerOfNode(node) is var owner && owner == Holdings.Nobody)
        {
            tell(new Probed(node, _reached, null));
            return;
        }
        _probes.Add((owner, node));
        muster.Send(owner, new() { Probe = node });
    }

    public void Hear(News news)
    {
        switch (news)
        {
            case News.Letter letter:
                Read(letter.From, Letters.Letter.Parser.ParseFrom(letter.Bytes));
                break;
            case News.Alive alive:
                _crew.Update(alive.Worker, alive.Vitals);
                break;
            case News.Joined { Worker: var worker }:
                Welcome(worker);
                break;
            case News.Refused refused:
                Record(_reached, "worker_refused", null, new { Worker = refused.Who, refused.Cause });
                break;
            case News.Lost lost:
                Lose(lost.Worker, lost.Cause);
                break;
            case News.Ended ended:
                throw new IOException(ended.Cause);
            case News.Exited exited when !_crew.HasHad(exited.Name):
                Record(_reached, RunEvent.WorkerLost, null, new { Worker = exited.Name, exited.Cause });
                break;
        }
    }

    // One that comes after the placing gets no boards, so it must not open their ports.
    private void Welcome(Worker worker)
    {
        _crew.Add(worker);
        _settingUp.Add(worker.Number);
        var boards = scenario.Boards.Where(board => _dealer is null && Crew.NameFor(board) == worker.Name);
        muster.Send(worker.Number, new() { Setup = SetupCodec.Encode(scenario, trace, boards) });
        Record(_reached, "worker_joined", null, new { Worker = worker.Name, Address = $"{worker.Place}" });
    }

    private void Read(int worker, Letters.Letter letter)
    {
        if (letter.Report is { } encoded)
        {
            var (stage, report) = Holdings.Accept(worker, ReportCodec.Decode(encoded));
            _reached = Instant.Max(_reached, stage.To);
            tell(report);
            while (_kills.TryPeek(out var kill) && kill.At <= stage.To && !stage.IsLast)
                Kill(_kills.Dequeue());
        }
        else if (letter.Probed is { } probed)
        {
            _probes.Remove((worker, probed.Node));
            tell(ReportCodec.Decode(probed));
        }
        else if (letter.IsSetUp)
        {
            _settingUp.Remove(worker);
        }
        else if (letter.Mistake is { } mistake)
        {
            throw BoardCodec.Decode(mistake, _crew[worker].Name);
        }
        else
        {
            throw new IOException($"worker {_crew[worker].Name}: {letter.Failure}");
        }
    }

    private void Kill(KillWorker kill)
    {
        var name = LocalWorkers.NameOf(kill.Worker);
        tell(new RunEvent(kill.At, "kill_worker", EventSource.Script, Fields: new() { ["worker"] = name }));
        muster.Kill(name);
    }

    private void Lose(Worker worker, string cause)
    {
        _crew.Lose(worker);
        _settingUp.Remove(worker.Number);
        if (_dealer?.Holdings.RegionsOf(worker.Number) is not { Length: > 0 } regions)
        {
            Record(_reached, RunEvent.WorkerLost, null, new { Worker = worker.Name, Cause = cause });

            // A spare may have been the only place for the sensors of a worker that was lost just before.
            if (_orphans.Count > 0 && !_granted!.IsLast && _crew.ForSensors.Count == 0)
                Fail(NoWorker);
            return;
        }

        var owed = Holdings.Forfeit(worker.Number);
        if (owed.Count == 0 && _granted!.IsLast)
            return;
        var policy = scenario.Cluster.OnWorkerLoss;
        var deadFrom = owed.Count > 0 ? owed[0].Stage.From : _granted!.To;
        Record(deadFrom, RunEvent.WorkerLost, regions, new { Worker = worker.Name, Cause = cause, Policy = policy });

        // The sensors cannot be back before their loss was noticed. So the survivors first catch up without them.
        if (policy == WorkerLoss.Respawn && Array.FindAll(regions, Dealer.CanMove) is { Length: > 0 } movable)
            _orphans.Add((_granted!.Pace is { } pace ? Present(pace) : _granted.To, movable));
        if (Obstacle(policy) is { } obstacle)
        {
            Fail(obstacle);
            return;
        }

        Dealer.AnnounceLoss();
        owed.ForEach(stage => tell(stage.Report));
        foreach (var probe in _probes.FindAll(probe => probe.Worker == worker.Number))
            tell(new Probed(probe.Node, deadFrom, null));

        void Fail(string why) => tell(new HostFailed($"worker {worker.Name} was lost, because {cause}, and {why}."));
    }

    private string? Obstacle(WorkerLoss policy) => policy switch
    {
        WorkerLoss.Fail => "cluster.on_worker_loss is fail",
        _ when _crew.Working.Count == 0 && _orphans.Count == 0 => "no sensor is left",
        _ => _crew.ForSensors.Count == 0 ? NoWorker : null,
    };

    // A run that is far behind the wall clock might never get to the present.
    private Instant Present(Pace pace) => _granted!.To + Duration.FromSeconds(
        pace.Speed * Math.Clamp((Pace.Now - pace.WallAt(_granted.To)).TotalSeconds, 0, scenario.Cluster.Grace.Seconds));

    private void Respawn(Director director)
    {
        var at = director.Horizon;
        int[] regions =
            [.. _orphans.Where(orphans => orphans.Due <= at).SelectMany(orphans => orphans.Regions).Order()];
        if (regions.Length == 0 || director.HasGrantedAll || _crew.ForSensors.Count == 0)
            return;

        _orphans.RemoveAll(orphans => orphans.Due <= at);
        foreach (var (worker, share) in Dealer.Deal(regions, at))
            Record(at, "respawn", share, new { Worker = worker.Name });
        director.Issue(director.Timeline.Standing(at).Concat(director.Timeline.Boot(Holdings.NodesOf(regions), at)));
    }

    private void Record(Instant at, string kind, int[]? regions, object fields) => tell(new RunEvent(
        Instant.Max(at, Instant.Zero),
        kind,
        EventSource.Worker,
        regions is null ? null : Array.ConvertAll(Holdings.NodesOf(regions), node => scenario.Topology.Ids[node]),
        ResultJson.ObjectOf(fields)));
}
