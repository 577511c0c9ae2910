using ChemNet.Core;
using ChemNet.Formats.Graphs;
using ChemNet.Protocols.Nodes;
using ChemNet.RadioMedium.Regions;
using ChemNet.Scenarios.Links;

namespace ChemNet.Orchestrator.Placement;

/// <summary>A network cut into regions, whose members stay the same while their links change.</summary>
public sealed class RegionLayout
{
    // Small enough that a region's pulses and signals stay in a core's cache, and large enough that its border is thin.
    private const int NodesPerRegion = 1000;

    // One thread runs a border, and every region beside it waits for that.
    private const int MostInBorder = 8 * NodesPerRegion;

    // A graph with no locality makes every region adjacent to every other, so their number is bounded.
    private const int MostRegions = 256;

    // With less work than this in a window, handing it to another thread costs more than it saves.
    private const int LeastLinksPerRegion = 1000;

    // With a few regions, a thread has other work while one of them waits. That pays only if each has much to do.
    private const int RegionsPerThread = 3;
    private const int LeastLinksForSlack = 8 * LeastLinksPerRegion;

    // Cutting again costs about as much as a second or two of the run, so it waits for this share more to cross.
    private const double MostMixing = 0.25;

    private readonly LinkHistory _history;
    private readonly int[] _regionOf;
    private readonly Rows<int> _members;
    private readonly double _firstCrossing;
    private RegionPlanner _planner;

    /// <param name="apart">Nodes that each get a region to themselves, on top of the number asked for.</param>
    public RegionLayout(Topology topology, int regions, IReadOnlyList<int>? apart = null)
        : this(new LinkHistory(topology), null, regions, apart)
    {
    }

    /// <param name="links">The change that is in force, if there has been one.</param>
    /// <param name="apart">Nodes that each get a region to themselves, on top of the number asked for.</param>
    /// <param name="hosts">By region: the process that will hold it, numbered from 0. See <see cref="Hosts"/>.</param>
    public RegionLayout(
        LinkHistory history, Command.Relink? links, int regions, IReadOnlyList<int>? apart = null, int[]? hosts = null)
    {
        var topology = history.At(links);
        regions = Math.Min(regions, topology.NodeCount);
        _regionOf = history.Moves ? PlaceBisection.Cut(topology, regions) : Partitioning.Cut(topology, regions);
        var hostOf = hosts is null || history.Moves ? null : Array.ConvertAll(_regionOf, region => hosts[region]);
        var hasBorders = hostOf is not null && Partitioning.GatherBorders(topology, _regionOf, hostOf, MostInBorder);
        _members = Rows.Sort(Partitioning.SetApart(_regionOf, apart ?? []), _regionOf.Length, RegionOf);
        Hosts = hasBorders ? [.. Enumerable.Range(0, Regions).Select(region => hostOf![_members[region][0]])] : null;
        (_history, _planner) = (history, new RegionPlanner(history, topology, _regionOf, _members));
        _firstCrossing = history.Moves ? _planner.CrossingShare() : 1;
    }

    public int Regions => _members.Count;

    /// <summary>
    /// By region, if each process has its border as a region of its own. It then sends one boundary to each peer in a
    /// window, and its other regions have a window's work to do while the peers' boundaries are on their way.
    /// </summary>
    public IReadOnlyList<int>? Hosts { get; }

    /// <summary>Whether the sensors have moved so far that the regions are worth cutting again.</summary>
    public bool IsMixed { get; private set; }

    /// <summary>A number of regions that suits a topology on so many threads.</summary>
    public static int RegionsFor(Topology topology, int threads)
    {
        var worthHaving = Math.Max(1, topology.Links.Length / LeastLinksPerRegion);
        var forCache = Math.Min(topology.NodeCount / NodesPerRegion, MostRegions);
        var linksPerThread = topology.Links.Length / threads;
        var forSlack = threads == 1 ? 1 : Math.Clamp(linksPerThread / LeastLinksForSlack, 1, RegionsPerThread);
        return Math.Min(worthHaving, Math.Max(forSlack, (forCache + threads - 1) / threads) * threads);
    }

    public int RegionOf(int node) => _regionOf[node];

    /// <summary>Ascending.</summary>
    public ReadOnlySpan<int> MembersOf(int region) => _members[region];

    /// <summary>With the links that it last followed.</summary>
    /// <param name="start">The region's first window.</param>
    public RegionPlan Plan(int region, Instant start) => _planner.Plan(region, start);

    public void Follow(Command.Relink? links)
    {
        if (_history.At(links) is var topology && topology == _planner.Topology)
            return;
        _planner = new RegionPlanner(_history, topology, _regionOf, _members);
        IsMixed = _history.Moves && _planner.CrossingShare() > _firstCrossing + MostMixing;
    }

    /// <summary>The stage as regions take it, with a new plan for each in place of every change of links.</summary>
    public Stage Expand(Stage stage) => !stage.Commands.Any(command => command is Command.Relink) ? stage : stage with
    {
        Commands = [.. stage.Commands.SelectMany(command => command is Command.Relink it ? Replans(it) : [command])],
    };

    private Command[] Replans(Command.Relink links)
    {
        Follow(links);
        var plans = new Command[Regions];
        Parallel.For(0, Regions, region => plans[region] = new Replan(links.At, Plan(region, links.At)));
        return plans;
    }
}
