using ChemNet.Orchestrator.Cluster.Membership;
using ChemNet.Orchestrator.Cluster.Wire;
using ChemNet.Orchestrator.Placement;
using ChemNet.RadioMedium;
using ChemNet.Scenarios;
using Letters = ChemNet.Orchestrator.Cluster.Wire.Letters;

namespace ChemNet.Orchestrator.Cluster.Leading;

/// <summary>Gives regions to workers, and tells every worker of each new layout.</summary>
internal sealed class Dealer
{
    private readonly Crew _crew;
    private readonly Muster _muster;

    // Each board is a region by itself, which can be only where its port is.
    private readonly Dictionary<int, Worker> _pinned;
    private int _epoch;

    /// <summary>Divides the network among the workers that are present.</summary>
    /// <param name="regions">Null to suit the topology and the workers.</param>
    public Dealer(Scenario scenario, int? regions, Instant start, Crew crew, Muster muster)
    {
        (_crew, _muster) = (crew, muster);
        var (topology, workers) = (scenario.Topology, crew.ForSensors);
        regions ??= Math.Max(workers.Count, Division.RegionsFor(topology, workers.Sum(worker => worker.Threads)));
        var division = new Division(topology, regions.Value, [.. scenario.Boards.Select(board => board.Node)]);
        Holdings = new Holdings(division, scenario.Radio.Airtimes.Count);
        _pinned = scenario.Boards.ToDictionary(board => division.RegionOf(board.Node), crew.HolderOf);
        Deal(Holdings.RegionsOf(Holdings.Nobody), start);
    }

    public Holdings Holdings { get; }

    public bool CanMove(int region) => !_pinned.ContainsKey(region);

    /// <param name="regions">Ascending, and held by nobody.</param>
    /// <param name="start">Their first window: the start of the next stage.</param>
    public Dictionary<Worker, int[]> Deal(int[] regions, Instant start)
    {
        var workers = _crew.ForSensors;
        var movable = Array.FindAll(regions, CanMove);
        var loads = workers.Select(worker => (worker.Threads, Holdings.RegionsOf(worker.Number).Count(CanMove)));
        var shares = movable
            .Zip(Allotment.Deal(movable.Length, [.. loads]), (region, place) => (region, workers[place]))
            .Concat(regions.Except(movable).Select(region => (region, _pinned[region])))
            .GroupBy(deal => deal.Item2, deal => deal.region)
            .ToDictionary(share => share.Key, share => share.ToArray());
        foreach (var (worker, share) in shares)
        {
            Holdings.Give(share, worker.Number);
            _crew.Entrust(worker, Holdings.NodesOf(share).Length);
        }
        Announce(shares, start);
        return shares;
    }

    /// <summary>Tells the workers that are left to wait no longer for the regions that nobody holds.</summary>
    public void AnnounceLoss() => Announce([], default);

    private void Announce(Dictionary<Worker, int[]> shares, Instant start)
    {
        _epoch++;
        var addresses = _crew.Present.ToDictionary(worker => worker.Number, worker => $"{worker.Place}");
        foreach (var worker in _crew.Present)
        {
            var plans = shares.GetValueOrDefault(worker, []).AsParallel().AsOrdered()
                .Select(region => SetupCodec.Encode(Holdings.Division.Plan(region, start)));
            var layout = new Letters.Layout
            {
                Epoch = _epoch,
                Owners = { Holdings.Owners },
                Addresses = { addresses },
                Plans = { plans },
                Start = start.Nanoseconds,
            };
            _muster.Send(worker.Number, new() { Layout = layout });
        }
    }
}
