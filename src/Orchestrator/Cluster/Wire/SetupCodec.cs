using ChemNet.Chemistry;
using ChemNet.Chemistry.Notation;
using ChemNet.Orchestrator.Boards;
using ChemNet.Orchestrator.Hosting;
using ChemNet.RadioMedium;
using ChemNet.RadioMedium.Regions;
using ChemNet.Scenarios;

namespace ChemNet.Orchestrator.Cluster.Wire;

/// <summary>
/// The wire form of what a worker is given before it runs anything: the model, and its regions' plans.
/// </summary>
internal static class SetupCodec
{
    public static Letters.Setup Encode(Scenario scenario, TraceFilter? trace, IEnumerable<Board> boards) => new()
    {
        Seed = scenario.Seed,
        DriftPpm = scenario.DriftPpm,
        Radio = Encode(scenario.Radio),
        Protocol = Encode(scenario.Protocol),
        Boards = { boards.Select(board => BoardCodec.Encode(board, scenario.Topology.Ids[board.Node])) },
        Trace = trace is null
            ? null
            : new() { From = trace.From.Nanoseconds, To = trace.To.Nanoseconds, Nodes = Encode(trace.Nodes) },
    };

    /// <param name="hold">Opens the boards' ports, and keeps them for the run.</param>
    public static MediumSetup Decode(Letters.Setup setup, Func<IEnumerable<BoardPlan>, Rack> hold)
    {
        var (radio, protocol) = (Decode(setup.Radio), Decode(setup.Protocol));
        var sensor = Sensors.PropsOf(setup.Seed, protocol, radio, setup.DriftPpm);
        var rack = hold(
            setup.Boards.Select(it => BoardPlan.Of(BoardCodec.Decode(it), it.Id, setup.Seed, protocol, radio)));
        var trace = setup.Trace is { } it ? new TraceFilter(new(it.From), new(it.To), it.Nodes?.Items.ToArray()) : null;
        return new(radio, setup.Seed, rack.Beside(sensor), trace);
    }

    public static Letters.Nodes? Encode(int[]? nodes) => nodes is null ? null : new() { Items = { nodes } };

    public static Letters.RegionPlan Encode(RegionPlan plan) => new()
    {
        Number = plan.Number,
        Speakers = { Array.ConvertAll(plan.Speakers, speaker => speaker.Node) },
        Keys = { Array.ConvertAll(plan.Speakers, speaker => speaker.Key) },
        Hops = Encode(new Rows<int>(plan.Hops.Starts, Array.ConvertAll(plan.Hops.Items, hop => hop.Member))),
        Deliveries = { Array.ConvertAll(plan.Hops.Items, hop => hop.Delivery) },
        InDegrees = { plan.InDegrees },
        Neighbours = Encode(plan.Neighbours),
        Adjacent = { plan.Adjacent },
        Audiences = Encode(plan.Audiences),
    };

    public static RegionPlan Decode(Letters.RegionPlan plan, Instant start) => new(
        plan.Number,
        start,
        [.. plan.Speakers.Zip(plan.Keys, (node, key) => new Speaker(node, key))],
        new([.. plan.Hops.Starts], [.. plan.Hops.Items.Zip(plan.Deliveries, (to, delivery) => new Hop(to, delivery))]),
        [.. plan.InDegrees],
        Decode(plan.Neighbours),
        [.. plan.Adjacent],
        Decode(plan.Audiences));

    private static Letters.Rows Encode(Rows<int> rows) => new() { Starts = { rows.Starts }, Items = { rows.Items } };

    private static Rows<int> Decode(Letters.Rows rows) => new([.. rows.Starts], [.. rows.Items]);

    private static Letters.Radio Encode(Radio radio) => new()
    {
        Model = (int)radio.Model,
        Latency = radio.Latency.Nanoseconds,
        Dither = radio.Dither.Nanoseconds,
        Loss = radio.Loss,
        Airtimes = { radio.Airtimes.Select(airtime => airtime.Nanoseconds) },
    };

    private static Radio Decode(Letters.Radio radio) => new(
        (RadioModel)radio.Model,
        new(radio.Latency),
        new(radio.Dither),
        radio.Loss,
        radio.Airtimes.Select(airtime => new Duration(airtime)).ToArray());

    private static Letters.Protocol Encode(Protocol protocol)
    {
        var encoded = new Letters.Protocol
        {
            Kind = protocol.Kind,
            Parameters = { protocol.Parameters.ToDictionary() },
            Scale = protocol.Scale,
            Offset = protocol.Offset,
            Tempo = protocol.Tempo,
            Timing = (int)protocol.Timing,
            WarmUp = protocol.WarmUp.Nanoseconds,
            CountDegreeFor = protocol.CountDegreeFor.Nanoseconds,
            MaxMolecules = protocol.MaxMolecules,
        };
        if (protocol.Network is { } network)
            (encoded.Reactions, encoded.FileName) = (network.Text, network.FileName);
        return encoded;
    }

    private static Protocol Decode(Letters.Protocol protocol) => new()
    {
        Kind = protocol.Kind,
        Network = protocol.HasReactions
            ? ReactionFile.Parse(protocol.Reactions, protocol.FileName, protocol.Parameters)
            : null,
        Parameters = protocol.Parameters,
        Scale = protocol.Scale,
        Offset = protocol.Offset,
        Tempo = protocol.Tempo,
        Timing = (Timing)protocol.Timing,
        WarmUp = new(protocol.WarmUp),
        CountDegreeFor = new(protocol.CountDegreeFor),
        MaxMolecules = protocol.MaxMolecules,
    };
}
