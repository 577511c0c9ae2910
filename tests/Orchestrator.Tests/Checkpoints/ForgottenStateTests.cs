using System.Text.Json.Nodes;
using ChemNet.Core;
using ChemNet.Formats.Settings;
using ChemNet.Orchestrator.Checkpoints;
using ChemNet.Orchestrator.Hosting;
using ChemNet.Protocols.Code;
using ChemNet.Scenarios;
using ChemNet.Scenarios.Yaml;

namespace ChemNet.Orchestrator.Tests.Checkpoints;

/// <summary>
/// These fail when a new feature has state that checkpoints miss. One makes the random scenarios use every scenario
/// key, and the other compares every field of a run with those of the run restored from it.
/// </summary>
public sealed class ForgottenStateTests
{
    // A name here covers the keys under it.
    private static readonly string[] KeysWithNoState =
    [
        // They are spent in reading the scenario, or become a constant of the run.
        "name", "topology", "readings", "target", "expect", "protocol.range", "protocol.offset", "protocol.tempo",
        "protocol.max_molecules", "protocol.params", "radio.latency", "radio.dither", "radio.airtime",
        "radio.width_tolerance", "protocol.plugin", "radio.signal", "mobility", "hunt", "energy.processor",
        "energy.receiver",
        "events.partition.direction=both",

        // They need workers or boards. A run with a board takes no checkpoints.
        "cluster", "events.kill_worker", "boards", "bridges",
    ];

    private static readonly HashSet<string> FieldsWithNoState =
    [
        // What a run is given, and the means by which it is carried out.
        "Scenario", "RunOptions", "RunControl", "RunFolder", "Checkpointer", "Pacer", "RegionPlan.State",
        "RegionPlan.Start", "RegionLayout", "Radio", "Protocol", "ReactionNetwork", "PulseShape", "InputPlace",
        "Section",

        // A region's first plan, for what no change of links alters. The plan in force is compared.
        "Region._plan", "PulseLedger.plan", "BoundaryExchange.plan",

        // They follow from the scenario and the time.
        "PositionTracker", "LinkHistory._moved", "LinkHistory._made", "LinkHistory.Keys", "Snapshot.Topology",
        "Snapshot.Positions",

        // They follow the wall clock, or count stages.
        "RegionHost._cpu", "MediumActor._busy", "StageScheduler._granted", "StageScheduler._finished",
        "StageScheduler._stride", "StageScheduler._strideMark", "StageScheduler._pacedFrom", "StageScheduler.StartedAt",
        "RunRecorder._createdAt", "RunRecorder._lastStageAt", "RunRecorder._lastProgressAt", "RunRecorder.StartedAt",
        "RunRecorder._earlier", "ResultWriter._soFar", "ResultWriter._progress", "GrowingFiles._open",
        "ResultWriter._events", "IdleMeter", "MediumActor._wokenBy", "MemberLoop._groupsToTiming",
        "MemberLoop._timed",

        // Working space, which is filled before it is read.
        "Advance", "Observe", "SaveOrRestoreNode", "MemberLoop._awake", "MemberLoop._senders",
        "MemberLoop._senderCount", "SignalBuffer", "Receiver.From", "Receiver.To", "PrefetchHints",
        "Snapshot.Molecules", "Snapshot.ReceiverOff", "RadioChannel._savedVersion", "RadioChannel.HeardValues", "Payload",

        // They are saved, but also hold stale items, or hold the same items in another order.
        "Transmitter._queue", "Transmitter._values", "TimerQueue._timers", "NodeRegistry._boots", "IndexedQueue._heap",
        "IndexedQueue._slots",
    ];

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, RandomScenario.Models.Length)];

    [Fact]
    public void The_random_scenarios_use_every_key_and_choice_that_could_bring_state()
    {
        var used = Enumerable.Range(0, RandomScenario.Models.Length)
            .SelectMany(seed => KeysIn(YamlReader.ReadFile(RandomScenario.Of(seed), "random.yaml"), ""))
            .Select(WithoutItsEvent);

        var offered = KeysIn(JsonNode.Parse(ScenarioFile.Schema()), "").Select(WithoutItsEvent).ToList();

        // The schema also offers the protocols that other tests have added to this process.
        var added = ProtocolCatalog.OfProcess.Kinds.Except(ProtocolCatalog.BuiltIn.Kinds);
        offered = [.. offered.Except(added.Select(kind => $"protocol.kind={kind}"))];

        Assert.Contains("protocol.kind=voter", offered);
        var unused = offered.Except(used).Where(key => !KeysWithNoState.Any(other => IsUnder(key, other))).ToList();
        Assert.True(unused.Count == 0, $"Use these in RandomScenario, or list them above: {string.Join(", ", unused)}");

        // A selector is played in one way, whichever event it aims.
        static string WithoutItsEvent(string key) =>
            key.Split('.') is ["events", .., ("top_degree" or "near" or "within") and var selector] ? selector : key;

        static bool IsUnder(string key, string other) =>
            $"{key}.".Replace('=', '.').StartsWith($"{other}.", StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task A_restored_run_has_the_same_value_in_every_field(int seed)
    {
        using var run = new StoppedRun(seed);
        var at = Instant.Zero + (run.Scenario.Radio.Latency * 4) + (run.Scenario.Sample * new Random(seed).Next(6, 16));
        var every = new CheckpointInterval(at - Instant.Zero);

        var saved = await FieldsAtAsync(at, watch => run.StartAsync(it => watch(it) with { Checkpoints = every }));
        var restored = await FieldsAtAsync(at, watch => run.ResumeAsync(watch));

        Assert.Equal([$"going on from the checkpoint at {at} s."], run.Said);
        Assert.Empty(
            ((string[])["SensorActor._now", "EnergyMeter._timeOn", "Timeline._isOn"]).Except(saved.Found.Keys));
        var lost = saved.DifferencesFrom(restored).ToList();
        Assert.True(lost.Count == 0, $"Keep these in a SaveOrRestore, or list them above: {string.Join(", ", lost)}");
    }

    private static async Task<FieldValues> FieldsAtAsync(Instant at, Func<Func<RunOptions, RunOptions>, Task> start)
    {
        var (control, host, fields) = (new RunControl(), new LocalHost(), new FieldValues(FieldsWithNoState));
        var running = start(options => options with
        {
            Control = control,
            Hosts = host,
            Regions = 1,
            Threads = 1,
            StartsPaused = true,
        });
        await control.RunUntilAsync(at);

        // On the run's own loop, which is then doing nothing else.
        control.Inbox.Writer.TryWrite(new DeferredAction(_ => fields.Visit(host, "")));
        await control.StopAsync();
        await running;
        return fields;
    }

    private static IEnumerable<string> KeysIn(Setting setting, string path) => setting switch
    {
        Setting.Map map => map.Entries.SelectMany(
            entry => KeysIn(entry.Value, Below(path, entry.Key)).Append(Below(path, entry.Key))),
        Setting.List list => list.Items.SelectMany(item => KeysIn(item, path)),
        _ => [$"{path}={((Setting.Scalar)setting).Text}"],
    };

    private static IEnumerable<string> KeysIn(JsonNode? schema, string path) => schema switch
    {
        JsonArray options => options.SelectMany(option => KeysIn(option, path)),
        JsonObject facts => facts.SelectMany(fact => fact.Key switch
        {
            "properties" => fact.Value!.AsObject().SelectMany(
                key => KeysIn(key.Value, Below(path, key.Key)).Append(Below(path, key.Key))),
            "enum" when path.Split('.')[^1] is "kind" or "model" =>
                fact.Value!.AsArray().Select(choice => $"{path}={choice}"),
            _ => KeysIn(fact.Value, path),
        }),
        _ => [],
    };

    private static string Below(string path, string key) => path.Length == 0 ? key : $"{path}.{key}";
}
