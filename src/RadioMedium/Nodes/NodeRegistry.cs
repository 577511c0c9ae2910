using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using Akka.Actor;
using ChemNet.Core;
using ChemNet.Protocols.Nodes;
using ChemNet.RadioMedium.Propagation;
using ChemNet.RadioMedium.Regions;

namespace ChemNet.RadioMedium.Nodes;

/// <summary>A region's node actors: starts them, calls them and stops them.</summary>
/// <param name="propsOf">By node. The actor must answer every <see cref="Call"/>.</param>
internal sealed class NodeRegistry(
    IActorContext context, RegionPlan plan, Func<int, Props> propsOf, RadioChannel channel, CallWatchdog? watchdog)
{
    private readonly IActorRef _medium = context.Self;
    private readonly ActorCell?[] _actors = new ActorCell?[plan.MemberCount];
    private readonly Instant[] _wakeAt = [.. Enumerable.Repeat(Instant.Never, plan.MemberCount)];
    private readonly (Instant At, double Reading)[] _boots = new (Instant, double)[plan.MemberCount];
    private readonly PrefetchHints[] _hints = new PrefetchHints[plan.MemberCount];

    // Akka stores each message in its actor's cell. With new ones, the next collection would visit every cell.
    private readonly Observe _observe = new();
    private readonly SaveOrRestoreNode _save = new();
    private RegionPlan _plan = plan;
    private List<NodeNote> _notes = [];

    public bool IsOn(int member) => _actors[member] is not null;

    /// <summary>Whether a member has nothing to do before a time, unless it hears something.</summary>
    public bool Sleeps(int member, Instant until) => _wakeAt[member] >= until;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(int member) => _hints[member].Prefetch();

    public void Apply(Command.ForNode command)
    {
        var member = _plan.MemberOf(command.Node);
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

    /// <summary>Runs a window on a member, unless it is off. What it sent is added to the window.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Advance(int member, Advance window)
    {
        var sent = window.Sent.Count;
        window.WakeAt = window.To;
        if (Call(member, window, window.From))
            _wakeAt[member] = window.WakeAt;
        else
            (window.Sent.Count, window.Switches.Count) = (sent, 0);
        if (window.Switches.Count > 0)
            Switch(member, window.Switches);
    }

    /// <summary>Lets a member finish the window in which it added a job to the batch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Resume(int member, Advance window, int job)
    {
        var sent = window.Sent.Count;
        try
        {
            window.Awaiting[job]!.Resume(window, job);
            _wakeAt[member] = window.WakeAt;
        }
        catch (Exception failure)
        {
            window.Sent.Count = sent;
            Call(member, new ResumeFailed(failure), window.From);
        }
    }

    /// <summary>Takes a plan for the same members, and tells each whose neighbours have changed.</summary>
    public void Replan(RegionPlan next, Instant at)
    {
        (var before, _plan) = (_plan, next);
        for (var member = 0; member < _actors.Length; member++)
        {
            if (!before.Neighbours[member].SequenceEqual(next.Neighbours[member]))
                Call(member, new SetNeighbours(next.Neighbours[member].ToArray()), at);
        }
    }

    public void Drain(int member, Instant at)
    {
        _notes.Add(new(at, _plan.Sources[member].Node, NodeNoteKind.Drained, "its battery is empty"));
        Stop(member);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RegionSample Observe(Instant at, long[] sent)
    {
        var (estimates, call) = (new double[_actors.Length], _observe);
        call.At = at;
        List<(int, double)> measured = [];
        Duration[]? off = null;
        for (var member = 0; member < estimates.Length; member++)
        {
            if (member + 2 < estimates.Length)
                Prefetch(member + 2);
            (call.Reading, call.ReceiverOff) = (null, Duration.Zero);
            estimates[member] = Call(member, call, at) ? call.Estimate : double.NaN;
            if (call.Reading is { } reading)
                measured.Add((_plan.Sources[member].Node, reading));
            if (call.ReceiverOff != Duration.Zero)
                (off ??= new Duration[estimates.Length])[member] = call.ReceiverOff;
        }

        return new RegionSample(estimates, sent[..], measured) { ReceiverOff = off };
    }

    /// <summary>Null for a node that is off.</summary>
    public Dictionary<string, double>? Inspect(int node, Instant at)
    {
        var call = new Inspect();
        return Call(_plan.MemberOf(node), call, at) ? call.Molecules : null;
    }

    /// <summary>Restoring boots a member as it booted before, and then overwrites what has changed since.</summary>
    /// <exception cref="InvalidDataException">The node failed to do it.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SaveOrRestore(int member, StateArchive state)
    {
        if (!state.Pass(_actors[member] is not null))
            return;
        var (at, reading) = (state.Pass(_boots[member].At), state.Pass(_boots[member].Reading));
        if (state.IsRestoring)
        {
            Start(member, new Command.Add(at, _plan.Sources[member].Node, reading));

            // Whatever it says at its boot is on record already.
            _notes.Clear();
        }

        state.Keep(ref _wakeAt[member]);
        channel.Receivers.SaveOrRestore(member, state);
        var call = _save;
        (call.State, call.IsAnswered, call.Notes, call.Failure) = (state, false, null, null);
        if (_actors[member] is { } actor)
            Tell(actor, member, call, _boots[member].At);
        if (!call.IsAnswered)
            throw new InvalidDataException(call.Notes?[^1].Text ?? "a node does not save its state");
    }

    public IReadOnlyList<NodeNote> TakeNotes() => _notes.Count == 0 ? [] : Interlocked.Exchange(ref _notes, []);

    private void Start(int member, Command.Add add)
    {
        var actor = _actors[member] = (ActorCell)((ActorRefWithCell)context.ActorOf(propsOf(add.Node))).Underlying;
        _boots[member] = (add.At, add.Reading);
        var boot = new Boot(
            add.At, add.Node, _plan.Sources[member].Key, add.Reading,
            _plan.InDegrees[member], _plan.Neighbours.Memory(member));
        boot.Hints.Add(actor);
        channel.SwitchOn(member, add.At);
        Change(member, boot, add.At);
        _hints[member] = new PrefetchHints(boot.Hints);
    }

    private void Switch(int member, Buffer<Instant> switches)
    {
        foreach (var at in switches.Items)
            channel.Receivers.Toggle(member, at);
        switches.Count = 0;
    }

    private void Change(int member, NodeCall call, Instant at)
    {
        if (Call(member, call, at))
            _wakeAt[member] = at;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Call(int member, NodeCall call, Instant at)
    {
        if (_actors[member] is not { } actor)
            return false;
        call.IsAnswered = false;
        Tell(actor, member, call, at);
        if (!call.IsAnswered || call.Notes is not null)
            Review(member, call, at);
        return call.IsAnswered;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Tell(ActorCell actor, int member, NodeCall call, Instant at)
    {
        // Tell does just this, but would log the abort of a stuck call as a fault of its own.
        watchdog?.Enter(_plan.Sources[member].Node, at);
        actor.Dispatcher.Dispatch(actor, new Envelope(call, _medium));
        watchdog?.Leave();

        // The supervisor would hear of it only after this stage had been reported, with the node missing from it.
        if (call.Failure is { } failure && NodeSupervisor.IsOutOfMemory(failure))
            ExceptionDispatchInfo.Throw(failure.GetBaseException());
    }

    private void Review(int member, NodeCall call, Instant at)
    {
        foreach (var note in call.Notes ?? [])
        {
            if (note.Kind == NodeNoteKind.Joined)
                channel.SwitchOn(member, at);
            else if (note.Kind == NodeNoteKind.Left)
                channel.SwitchOff(member);
            _notes.Add(note);
        }

        if (!call.IsAnswered)
        {
            if (call.Notes?.Any(note => note.Kind is NodeNoteKind.Died or NodeNoteKind.Fatal) != true)
                _notes.Add(DeathOf(_plan.Sources[member].Node, at, call.Failure));

            // One that threw is its supervisor's to stop.
            if (call.Failure is not null)
                _actors[member] = null;
            Stop(member);
        }

        (call.Notes, call.Failure) = (null, null);
    }

    private static NodeNote DeathOf(int node, Instant at, Exception? failure) =>
        new(at, node, NodeNoteKind.Died, failure?.Message ?? "it did not answer", $"{failure}");

    private void Stop(int member)
    {
        if (_actors[member] is { } actor)
            context.Stop(actor.Self);
        (_actors[member], _wakeAt[member]) = (null, Instant.Never);
        _hints[member] = default;
        channel.SwitchOff(member);
    }
}
