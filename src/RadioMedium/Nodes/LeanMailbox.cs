using Akka.Actor;
using Akka.Configuration;
using Akka.Dispatch;
using Akka.Dispatch.MessageQueues;

namespace ChemNet.RadioMedium.Nodes;

/// <summary>
/// A mailbox that takes no room while it is empty, as a node's nearly always is. Akka's own takes 1 KB.
/// </summary>
internal sealed class LeanMailbox(Settings settings, Config config)
    : MailboxType(settings, config), IProducesMessageQueue<LeanMailbox.Messages>
{
    public override IMessageQueue Create(IActorRef owner, ActorSystem system) => new Messages();

    internal sealed class Messages : IMessageQueue
    {
        private UnboundedMessageQueue? _queue;

        public bool HasMessages => _queue?.HasMessages == true;

        public int Count => _queue?.Count ?? 0;

        public void Enqueue(IActorRef receiver, Envelope envelope) =>
            LazyInitializer.EnsureInitialized(ref _queue).Enqueue(receiver, envelope);

        public bool TryDequeue(out Envelope envelope)
        {
            envelope = default;
            return _queue?.TryDequeue(out envelope) == true;
        }

        public void CleanUp(IActorRef owner, IMessageQueue deadletters) => _queue?.CleanUp(owner, deadletters);
    }
}
