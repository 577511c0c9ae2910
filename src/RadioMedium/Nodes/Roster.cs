using Akka.Actor;
using ChemNet.RadioMedium.Propagation;
using ChemNet.RadioMedium.Regions;

namespace ChemNet.RadioMedium.Nodes;

/// <summary>A region's node actors: starts them, calls them and stops them.</summary>
/// <param name="propsOf">By node. The actor must answer every <see cref="Call"/>.</param>
internal sealed class Roster(IActorContext context, RegionPlan plan, Func<int, Props> propsOf, Air air)
{
    private readonly IActorRef _medium = context.Self;
    private readonly IActorRef?[] _actors = new IActorRef?[plan.MemberCount];
    private readonly Instant[] _wakeAt = [.. Enumerable.Repeat(Instant.Never, plan.MemberCount)];

    // There is room for one more member than there are, so that the last has a next.
    private readonly Footprint[] _footprints = new Footprint[(plan.MemberCount + 1) * Footprint.PerNode];
    private List<Note> _notes = [];

    public void Apply(Command.ForNode command)
    {
        var member = plan.MemberOf(command.Node);
        switch (command)
        {
            case Command.Add add when _actors[member] is null:
                Start(member, add);
                break;
            case Command.Remove:
                Stop(member);
                break;
            case Command.SetReading change:
                Change(member, new SetReading(change.At, change.Reading), change.At);
                break;
            case Command.Fault fault:
                Change(member, new SetFault(fault.At, fault.Error), fault.At);
                break;
        }
    }

    /// <summary>
    /// Runs a window on a member, unless it is off or has nothing to do. What it sent is left in the call.
    /// </summary>
    public void Advance(int member, Advance window)
    {
        window.Sent.Count = 0;
        if (window.Arrivals.Count == 0 && _wakeAt[member] >= window.To)
            return;
        foreach (var footprint in FootprintsOf(member + 1))
            footprint.Prefetch();
        window.WakeAt = window.To;
        if (Call(member, window, window.From))
            _wakeAt[member] = window.WakeAt;
        else
            window.Sent.Count = 0;
    }

    public RegionSample Observe(Instant at, long[] sent)
    {
        var (estimates, call) = (new double[_actors.Length], new Observe());
        List<(int, double)> measured = [];
        for (var member = 0; member < estimates.Length; member++)
        {
            call.Reading = null;
            estimates[member] = Call(member, call, at) ? call.Estimate : double.NaN;
            if (call.Reading is { } reading)
                measured.Add((plan.Speakers[member].Node, reading));
        }

        return new RegionSample(estimates, sent[..], measured);
    }

    /// <summary>Null for a node that is off.</summary>
    public Dictionary<string, double>? Inspect(int node, Instant at)
    {
        var call = new Inspect();
        return Call(plan.MemberOf(node), call, at) ? call.Molecules : null;
    }

    public IReadOnlyList<Note> TakeNotes() => _notes.Count == 0 ? [] : Interlocked.Exchange(ref _notes, []);

    private void Start(int member, Command.Add add)
    {
        var actor = _actors[member] = context.ActorOf(propsOf(add.Node));
        var boot = new Boot(
            add.At, add.Node, plan.Speakers[member].Key, add.Reading,
            plan.InDegrees[member], plan.Neighbours.Memory(member));
        boot.Footprints.AddRange(new(actor, 64), new((actor as ActorRefWithCell)?.Underlying, 256));
        air.SwitchOn(member, add.At);
        Change(member, boot, add.At);
        foreach (var (i, footprint) in boot.Footprints.Take(Footprint.PerNode).Index())
            FootprintsOf(member)[i] = footprint;
    }

    private Span<Footprint> FootprintsOf(int member) =>
        _footprints.AsSpan(member * Footprint.PerNode, Footprint.PerNode);

    private void Change(int member, Call call, Instant at)
    {
        if (Call(member, call, at))
            _wakeAt[member] = at;
    }

    private bool Call(int member, Call call, Instant at)
    {
        if (_actors[member] is not { } actor)
            return false;
        call.IsAnswered = false;
        actor.Tell(call, _medium);
        if (!call.IsAnswered || call.Notes is not null)
            Review(member, call, at);
        return call.IsAnswered;
    }

    private void Review(int member, Call call, Instant at)
    {
        foreach (var note in call.Notes ?? [])
        {
            if (note.Kind == NoteKind.Joined)
                air.SwitchOn(member, at);
            else if (note.Kind == NoteKind.Left)
                air.SwitchOff(member);
            _notes.Add(note);
        }

        if (!call.IsAnswered)
        {
            if (call.Notes?.Any(note => note.Kind is NoteKind.Died or NoteKind.Fatal) != true)
                _notes.Add(new Note(at, plan.Speakers[member].Node, NoteKind.Died, "it did not answer"));
            Stop(member);
        }

        call.Notes = null;
    }

    private void Stop(int member)
    {
        if (_actors[member] is { } actor)
            context.Stop(actor);
        (_actors[member], _wakeAt[member]) = (null, Instant.Never);
        FootprintsOf(member).Clear();
        air.SwitchOff(member);
    }
}
