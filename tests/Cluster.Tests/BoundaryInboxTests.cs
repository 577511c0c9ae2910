using Akka.Actor;
using Akka.TestKit.Xunit2;
using ChemNet.Cluster.Membership;
using ChemNet.Cluster.Serving;
using ChemNet.Cluster.Wire;
using ChemNet.Core;
using ChemNet.RadioMedium.Nodes;
using ChemNet.RadioMedium.Regions;
using Google.Protobuf;

namespace ChemNet.Cluster.Tests;

/// <summary>The test is the medium of region 0, and region 1 is another worker's.</summary>
public sealed class BoundaryInboxTests() : TestKit(InlineDispatcher.Settings)
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    [Fact]
    public async Task Boundaries_from_a_layout_that_is_still_to_come_wait_for_it_in_order()
    {
        var inbox = Sys.ActorOf(BoundaryInbox.Props());
        inbox.Tell(Routes(generation: 1, epoch: 1, owner: 2));
        inbox.Tell(From(worker: 3, epoch: 2, window: 10));
        inbox.Tell(From(worker: 3, epoch: 2, window: 11));
        inbox.Tell(From(worker: 2, epoch: 1, window: 9));
        inbox.Tell(Routes(generation: 1, epoch: 2, owner: 3));

        Assert.Equal((9, 10, 11), (await NextAsync(), await NextAsync(), await NextAsync()));
    }

    [Fact]
    public async Task Boundaries_from_an_old_generation_or_a_former_owner_are_dropped()
    {
        var inbox = Sys.ActorOf(BoundaryInbox.Props());
        inbox.Tell(Routes(generation: 2, epoch: 3, owner: 3));
        inbox.Tell(Routes(generation: 2, epoch: 2, owner: 2));
        inbox.Tell(From(worker: 3, epoch: 1, window: 1));
        inbox.Tell(From(worker: 2, epoch: 2, window: 2));
        inbox.Tell(From(worker: 3, epoch: 3, window: 3));

        Assert.Equal(3, await NextAsync());
    }

    private static MembershipEvent.Message From(int worker, int epoch, long window) => new(
        worker,
        new ClusterMessage { Boundary = PulseCodec.Encode(new Boundary(1, 0, new Instant(window), []), epoch) }
            .ToByteString());

    private BoundaryInbox.Routes Routes(int generation, int epoch, int owner) =>
        new(generation, epoch, [1, owner], new Dictionary<int, IActorRef> { [0] = TestActor });

    private async Task<long> NextAsync() => (await ExpectMsgAsync<Boundary>(Patience)).Window.Nanoseconds;
}
