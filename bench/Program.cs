using System.CommandLine;
using System.ComponentModel;
using ChemNet.Bench;

Option<int> runs = new("--runs")
{
    Description = "How often to repeat each run.",
    DefaultValueFactory = _ => 3,
    Recursive = true,
};
Option<int[]> sizes = new("--sensors")
{
    Description = "The sizes to try.",
    AllowMultipleArgumentsPerToken = true,
    DefaultValueFactory = _ => [15_000, 20_000, 25_000, 30_000, 35_000, 40_000, 50_000, 60_000, 80_000, 100_000],
};

var bench = new RootCommand("ChemNet's benchmarks. Run them on an idle machine. With no command: speed against ns-3.");
bench.Add(runs);
bench.SetAction(given => Measure(rig => Speed.Compare(rig, given.GetValue(runs))));
Add(new("real-time", "Finds the largest network that holds the wall clock for 60 s.") { sizes }, (rig, given) =>
    Capacity.RealTime(rig, given.GetRequiredValue(sizes)));
Add(new("set-up", "Measures the time from the command to t = 0."), (rig, given) =>
    Capacity.SetUp(rig, given.GetValue(runs)));
Add(new("memory", "Measures memory for each sensor, up to 1,000,000 of them."), (rig, _) => Capacity.Memory(rig));
Add(new("soak", "Watches memory over 10 minutes with churn."), (rig, _) => Capacity.Soak(rig));
return bench.Parse(args).Invoke();

void Add(Command command, Func<Rig, ParseResult, bool> measure)
{
    command.SetAction(given => Measure(rig => measure(rig, given)));
    bench.Add(command);
}

static int Measure(Func<Rig, bool> meetsTargets)
{
    try
    {
        using var rig = new Rig();
        var met = meetsTargets(rig);
        Console.WriteLine(met ? "\nEvery target is met." : "\nA target is MISSED.");
        return met ? 0 : 1;
    }
    catch (Exception failure) when (failure is InvalidOperationException or Win32Exception)
    {
        Console.Error.WriteLine(failure.Message);
        return 2;
    }
}
