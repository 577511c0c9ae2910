using ChemNet.Core;
using ChemNet.Formats.Graphs;
using ChemNet.Orchestrator.Checkpoints;
using ChemNet.Protocols.Nodes;
using ChemNet.Protocols.Pulses;
using ChemNet.RadioMedium.Regions;
using ChemNet.Scenarios;

namespace ChemNet.Orchestrator.Running;

/// <summary>A stage, with what only the orchestrator needs to know about it.</summary>
/// <param name="Readings">At its start, if it samples.</param>
internal sealed record GrantedStage(
    Stage Stage, IReadOnlyList<(ScriptedEvent Event, EventOrigin Origin)> Events, double[]? Readings)
{
    /// <inheritdoc cref="Results.Snapshot.Cuts"/>
    public IReadOnlyList<int[]> Cuts { get; init; } = [];

    /// <inheritdoc cref="Results.Snapshot.Topology"/>
    public Topology? Topology { get; init; }

    /// <summary>Whether it only applies the commands due at a pause and shows the sensors, with no record.</summary>
    public bool IsPreview => Stage is { Samples: true, IsLast: false } && Stage.From == Stage.To;
}

/// <summary>
/// Cuts a run into stages, and keeps a few of them granted ahead of the slowest region. That is enough that no region
/// waits for the orchestrator, and little enough that a command acts soon and a slow disk holds the run back.
/// </summary>
public sealed class StageScheduler
{
    private const int StagesAhead = 4;

    // Samples cut stages short, and each one that is under way takes memory.
    private const int MostStagesAhead = 64;
    private static readonly TimeSpan StageTime = TimeSpan.FromMilliseconds(50);

    private readonly Scenario _scenario;
    private readonly Checkpointer? _checkpointer;
    private readonly bool _pacesWarmUp;
    private readonly Instant _pacedFrom;
    private readonly Duration _window;
    private DueEvents _carried = new();
    private Instant _end;
    private Instant _done;

    // The start of the last stage. The commands due then have been given, so it is too late for a checkpoint there.
    private Instant _begun;
    private long _granted;
    private long _finished;
    private double? _speed;
    private Pace? _pace;
    private bool _isPreviewed;

    // The length of a stage that is not paced. It follows the speed that the run reaches.
    private Duration _stride;
    private (Instant At, TimeSpan Wall) _strideMark;

    /// <param name="drained">When each battery ran out, as far as the run has come.</param>
    internal StageScheduler(
        Scenario scenario, RunOptions options, Checkpointer? checkpointer, IReadOnlyDictionary<int, Instant> drained)
    {
        (_checkpointer, _pacedFrom) = (checkpointer, options.Resumption?.PacedFrom ?? Instant.Zero);
        (_scenario, _speed, _pacesWarmUp) = (scenario, options.Speed, options.HasLiveBoards(scenario));
        Timeline = new Timeline(scenario) { Drained = drained };
        foreach (var happening in options.Recorded)
            Timeline.Inject(happening);
        _stride = _window = scenario.Radio.Latency;
        _end = Instant.Min(scenario.End, options.StopAt?.RoundUp(_window) ?? Instant.Never);
        _begun = _done = Horizon = options.Resumption?.At ?? Timeline.Start;
        PauseAt = options.StartsPaused ? options.Resumption?.Reached ?? Instant.Zero : null;
        Issue(options.Resumption?.At is null
            ? Timeline.Boot(Enumerable.Range(0, scenario.Topology.NodeCount), Horizon)
            : Timeline.SkipTo(Horizon));
    }

    public Timeline Timeline { get; }

    /// <summary>The first window that has not been granted.</summary>
    public Instant Horizon { get; private set; }

    /// <summary>Whether the run may be paused, or change its speed.</summary>
    public bool MayLeaveWallClock => !_pacesWarmUp;

    /// <summary>Where the run waits until this changes: a window boundary, and not before the horizon.</summary>
    public Instant? PauseAt
    {
        get;
        set
        {
            // Time spent in a pause is neither lateness nor a measure of the run's speed.
            if (field == Horizon && value != Horizon)
                (_pace, _strideMark) = (null, (_done, Pace.Now));
            field = value;
        }
    }

    /// <summary>Whether the run is paused, with every stage finished and its sensors shown as they now are.</summary>
    public bool IsAtRest => PauseAt == Horizon && _isPreviewed && IsIdle;

    /// <inheritdoc cref="Stage.Watch"/>
    public TraceFilter? Watch { get; set; }

    public bool HasGrantedAll { get; private set; }

    public bool IsStopping { get; private set; }

    /// <summary>When the run reached t = 0, or went on from a later checkpoint.</summary>
    public TimeSpan? StartedAt { get; private set; }

    private bool IsIdle => _granted == _finished;

    private bool IsPaced => _speed is not null && (_pacesWarmUp || Horizon >= _pacedFrom);

    // Every region reports on every stage. Flat out, a large network gains more from fewer reports than from haste.
    private TimeSpan FlatOutStageTime => StageTime * Math.Clamp(_scenario.Topology.NodeCount / 5000.0, 1, 4);

    private Duration Stride => IsPaced ? Windows(StageTime.TotalSeconds * _speed!.Value) : _stride;

    /// <summary>The next stage, if it may be granted now.</summary>
    internal GrantedStage? Next()
    {
        // The first stage only boots the sensors, so that no clock runs while they do.
        if (_granted == 0)
            return Cut(Horizon, samples: false, isLast: false);

        // A selector passes over sensors whose batteries have run out, so it waits to hear of them all.
        if (_scenario.Battery is not null && Timeline.NextAimedAfter(Horizon - _window) == Horizon && !IsIdle)
            return null;
        if (PauseAt == Horizon)
            return Preview();

        var startsClock = _pace is null && (IsPaced || (Horizon >= Instant.Zero && StartedAt is null));
        var isFarAhead = Horizon - _done >= Stride * StagesAhead || _granted - _finished >= MostStagesAhead;
        if (HasGrantedAll || isFarAhead || (startsClock && !IsIdle))
            return null;

        if (IsPaced)
            _pace ??= new Pace(Horizon, Pace.Now, _speed!.Value);
        if (Horizon >= Instant.Zero)
            StartedAt ??= _pace?.WallAt(Horizon) ?? Pace.Now;
        if (Horizon >= _end)
            return Cut(Horizon, samples: Horizon >= Instant.Zero, isLast: true);

        var nextSample = Instant.Max(Horizon + _window, Instant.Zero).RoundUp(_scenario.Sample);
        var samples = Horizon >= Instant.Zero && Horizon == Horizon.RoundUp(_scenario.Sample);
        var limit = Instant.Min(nextSample, Instant.Min(_end, PauseAt ?? Instant.Never));
        limit = Instant.Min(limit, _checkpointer?.NextAfter(Horizon) ?? Instant.Never);
        limit = Instant.Min(limit, _scenario.Battery is null ? limit : Timeline.NextAimedAfter(Horizon));
        return Cut(Instant.Min(Horizon + Stride, limit), samples, isLast: false);
    }

    /// <summary>Every region has finished the oldest stage that was under way.</summary>
    public void Finished(Stage stage)
    {
        (_done, _finished) = (stage.To, _finished + 1);
        var (now, covered) = (Pace.Now, _done - _strideMark.At);
        if (stage.Number > 0 && covered < _stride * StagesAhead)
            return;
        if (stage.Number > 0)
            _stride = Windows(covered.Seconds * Math.Min(1, FlatOutStageTime / (now - _strideMark.Wall)));
        _strideMark = (_done, now);
    }

    /// <summary>Adds commands to the start of the next stage.</summary>
    public void Issue(IEnumerable<Command> commands) => _carried.Commands.AddRange(commands);

    /// <summary>Schedules a live command, whose time must not be before the horizon.</summary>
    /// <exception cref="IOException">It could not be put on the disk, where a resumed run looks for it.</exception>
    public void Inject(ScriptedEvent happening)
    {
        _checkpointer?.Journal(happening);
        Timeline.Inject(happening);
        _isPreviewed &= happening.At > Horizon;
    }

    /// <summary>The new speed counts from the horizon. Whatever the run was behind by is forgiven.</summary>
    public void SetSpeed(double? speed)
    {
        _speed = speed;
        _pace = _pace is { } old && speed is { } asked
            ? new Pace(Horizon, TimeSpan.FromTicks(Math.Max(old.WallAt(Horizon).Ticks, Pace.Now.Ticks)), asked)
            : null;
    }

    /// <summary>Ends the run at the horizon. The stages that are granted already keep their pace.</summary>
    public void Stop() => (_end, _speed, _pace, PauseAt, IsStopping) = (Horizon, null, null, null, true);

    private Duration Windows(double seconds) => _window * (long)Math.Clamp(seconds / _window.Seconds, 1, 100_000);

    // Like any stage, it takes the commands that are due. The sample of this time is left to the stage that follows.
    private GrantedStage? Preview()
    {
        if (_isPreviewed || Horizon < Instant.Zero || (StartedAt is null && !IsIdle))
            return null;
        StartedAt ??= Pace.Now;
        _pace = null;
        var preview = Cut(Horizon, samples: true, isLast: false);
        _isPreviewed = true;
        return preview;
    }

    private GrantedStage Cut(Instant to, bool samples, bool isLast)
    {
        var (from, due) = (Horizon, _carried);

        // Commands that were issued from outside are not in the timeline, so a resumed run would miss them.
        var saves = from > _begun && due.Commands.Count == 0 && from < _scenario.End
            && _checkpointer?.Begins(from, stopsEarly: isLast) == true;
        _begun = from;
        if (_granted > 0)
            Timeline.Play(from, due);
        var (readings, cuts) = samples ? (Timeline.Readings(), Timeline.CutsAt(from)) : (null, []);
        var topology = samples && Timeline.Links.Latest is { } links ? Timeline.Links.At(links) : null;
        Timeline.Play(to - _window, due);
        (Horizon, HasGrantedAll, _carried, _isPreviewed) = (to, isLast, new DueEvents(), false);
        var stage =
            new Stage(_granted++, from, to, due.Commands, samples, isLast, _pace) { Saves = saves, Watch = Watch };
        return new GrantedStage(stage, due.Events, readings) { Cuts = cuts, Topology = topology };
    }
}
