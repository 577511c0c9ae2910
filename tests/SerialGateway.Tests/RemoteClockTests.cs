using ChemNet.SerialGateway.Link;

namespace ChemNet.SerialGateway.Tests;

public class RemoteClockTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(80)]
    [InlineData(-20_000)]
    [InlineData(20_000)]
    public void Drift_and_offset_are_found_through_jitter_and_a_stall(double ppm)
    {
        var (clock, random) = (new RemoteClock(creep: 0.002), new Random(1));
        double theirs = 0, sentAt = 0;
        for (var reading = 0; reading < 60 * 32; reading++)
        {
            theirs = 500 + (reading / 32.0);
            sentAt = reading / 32.0 / (1 + (ppm / 1e6));
            var arrivesAt = sentAt + 0.001 - (0.005 * Math.Log(random.NextDouble()));
            clock.Read(theirs, sentAt is > 30 and < 31 ? 31 + 0.002 : arrivesAt);
        }

        Assert.Equal(ppm, clock.Drift!.Value * 1e6, tolerance: 5);
        Assert.InRange(theirs + clock.Offset!.Value - sentAt, 0.001, 0.005);
    }
}
