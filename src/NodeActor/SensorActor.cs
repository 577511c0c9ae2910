using System.Runtime.ExceptionServices;
using Akka.Actor;
using ChemNet.Chemistry.Kinetics;
using ChemNet.Core;
using ChemNet.Protocols.Code;
using ChemNet.Protocols.Nodes;
using ChemNet.RadioMedium.Nodes;

namespace ChemNet.NodeActor;

/// <summary>One sensor, and the only owner of its molecules, its clock and its random streams.</summary>
public sealed class SensorActor(SensorSetup setup) : ActorBase
{
    private Sensor? _sensor;
    private int _node;
    private Instant _now;

    public static Props Props(SensorSetup setup) =>
        Akka.Actor.Props.CreateBy(new Producer(setup)).WithDispatcher(InlineDispatcher.Name);

    protected override bool Receive(object message)
    {
        try
        {
            return Answer(message);
        }
        catch (Exception failure) when (message is NodeCall call)
        {
            if (ReasonToReport(failure, call) is { } reason)
            {
                call.Report(new NodeNote(_now, _node, NodeNoteKind.Fatal, reason));
                return true;
            }

            // The medium must know at once, and as the supervisor it hears only when it is idle.
            call.Failure = failure;
            throw;
        }
    }

    /// <summary>For a failure of the run or of a checkpoint. Null for one that is the supervisor's to judge.</summary>
    private static string? ReasonToReport(Exception failure, NodeCall call) => failure.GetBaseException() switch
    {
        OutOfMemoryException => null,
        ExplosionException =>
            $"{failure.Message}. Check the reactions for runaway growth, or raise protocol.max_molecules.",
        RunawayException => failure.Message,
        _ => call is SaveOrRestoreNode ? failure.Message.TrimEnd('.') : null,
    };

    private bool Answer(object message)
    {
        switch (message, _sensor)
        {
            case (Advance window, { } sensor):
                _now = window.From;
                sensor.Advance(window);
                return window.IsAnswered = true;
            case (Observe observe, { } sensor):
                observe.Estimate = sensor.EstimateAt(observe.At);
                observe.ReceiverOff = sensor.ReceiverOffUntil(observe.At);
                return observe.IsAnswered = true;
            case (SetReading change, { } sensor):
                sensor.Read(_now = change.At, change.Reading);
                return change.IsAnswered = true;
            case (SetFault fault, { } sensor):
                sensor.Fault(_now = fault.At, fault.Error);
                return fault.IsAnswered = true;
            case (SetNeighbours change, { } sensor):
                sensor.Relink(change.Neighbours);
                return change.IsAnswered = true;
            case (Inspect inspect, { } sensor):
                foreach (var (species, count) in sensor.Molecules)
                    inspect.Molecules[species] = count;
                return inspect.IsAnswered = true;
            case (SaveOrRestoreNode call, { } sensor):
                call.State.Keep(ref _now);
                sensor.SaveOrRestore(call.State);
                return call.IsAnswered = true;
            case (ResumeFailed failed, _):
                ExceptionDispatchInfo.Throw(failed.Cause);
                return false;
            case (Boot boot, null):
                (_node, _now) = (boot.Node, boot.At);
                _sensor = setup.Start(boot);
                boot.Hints.AddRange([this, .. _sensor.Hints]);
                return boot.IsAnswered = true;
            default:
                return false;
        }
    }

    // Spares each of a million actors a search for its constructor by reflection.
    private sealed class Producer(SensorSetup setup) : IIndirectActorProducer
    {
        public Type ActorType => typeof(SensorActor);

        public ActorBase Produce() => new SensorActor(setup);

        public void Release(ActorBase actor)
        {
        }
    }
}
