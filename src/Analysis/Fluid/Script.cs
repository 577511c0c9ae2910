using ChemNet.RadioMedium;
using ChemNet.Results;
using ChemNet.Scenarios;

namespace ChemNet.Analysis.Fluid;

/// <summary>Does to a flow what a scenario's timeline does to a run, with the same draws at the same times.</summary>
/// <param name="happened">Told of each event as it takes effect.</param>
internal sealed class Script(Scenario scenario, Flow flow, Action<ScriptedEvent, EventSource>? happened)
{
    private readonly Timeline _timeline = new(scenario);
    private readonly PriorityQueue<Action<Air>, Instant> _endings = new();

    private Instant Next => Instant.Min(_timeline.Next, _endings.TryPeek(out _, out var end) ? end : Instant.Never);

    /// <summary>Every node, after the commands due then. Null if the flow's work ran out first.</summary>
    public Snapshot? At(Instant at)
    {
        for (var now = Next; now <= at; now = Next)
        {
            if (!flow.Reach(now, now))
                return null;
            while (_endings.TryPeek(out _, out var end) && end <= now)
                flow.Change(_endings.Dequeue());
            var due = new Happenings();
            _timeline.Play(now, due);
            due.Commands.ForEach(Obey);
            foreach (var (happening, origin) in due.Events)
                happened?.Invoke(happening, origin == Origin.Draw ? EventSource.Draw : EventSource.Script);
        }
        return flow.At(at, Instant.Min(Next, scenario.End));
    }

    private void Obey(Command command)
    {
        switch (command)
        {
            case Command.Add add:
                flow.Add(add.Node);
                break;
            case Command.Remove remove:
                flow.Change(air => air.Switch(remove.Node, on: false));
                break;
            case Command.SetReading change:
                flow.SetReading(change.Node, change.Reading);
                break;
            case Command.Fault fault:
                flow.Fault(fault.Node, fault.Error);
                break;
            case Command.Cut cut:
                Stand(cut.Until, (air, on) => air.Cut(cut.Group, on));
                break;
            case Command.Jam jam:
                Stand(jam.Until, (air, on) => air.Interfere(jam.Nodes, jam.Rate, jam.Burst, on));
                break;
        }
    }

    private void Stand(Instant until, Action<Air, bool> set)
    {
        flow.Change(air => set(air, true));
        _endings.Enqueue(air => set(air, false), until);
    }
}
