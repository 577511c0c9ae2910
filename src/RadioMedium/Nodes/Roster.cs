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
    private List<Note> _notes = [];

    public void Apply(Command.ForNode command)
    {
        var member = plan.MemberOf(command.Node);
        switch (command)
        {
            case Command.Add add when _actors[member] is null:
                _actors[member] = context.ActorOf(propsOf(add.Node));
                air.SwitchOn(member, add.At);
                Change(new Boot(
                    add.At, add.Node, plan.Speakers[member].Key, add.Reading,
                    plan.InDegrees[member], plan.Neighbours.Memory(member)));
                break;
            case Command.Remove:
                Stop(member);
                break;
            case Command.SetReading change:
                Change(new SetReading(change.At, change.Reading));
                break;
            case Command.Fault fault:
                Change(new SetFault(fault.At, fault.Error));
                break;
        }

        void Change(Call call)
        {
            if (Call(member, call, command.At))
                _wakeAt[member] = command.At;
        }
    }

    /// <summary>Runs a window on a member, unless it is off or has nothing to do. What it sent is left in the call.</summary>
    public void Advance(int member, Advance window)
    {
        window.Sent.Count = 0;
        if (window.Arrivals.Count == 0 && _wakeAt[member] >= window.To)
            return;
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
        air.SwitchOff(member);
    }
}
