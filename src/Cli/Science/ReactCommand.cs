using System.CommandLine;
using System.Globalization;
using ChemNet.Analysis.Networks;
using ChemNet.Chemistry;
using ChemNet.Chemistry.Kinetics;
using ChemNet.Chemistry.Notation;
using ChemNet.RadioMedium;
using ChemNet.Scenarios;
using ChemNet.Scenarios.Text;
using Command = System.CommandLine.Command;

namespace ChemNet.Cli.Science;

internal sealed class ReactCommand : Command
{
    private readonly Argument<string> _file = new("FILE") { Description = "A reaction file." };

    private readonly Option<string> _until = new("--until")
    {
        Description = "How long to run, such as 50s.",
        HelpName = "TIME",
        Required = true,
    };

    private readonly Option<string?> _every = new("--every")
    {
        Description = "The time between rows. [default: a fiftieth of the run]",
        HelpName = "TIME",
    };

    private readonly Option<bool> _stochastic = new("--stochastic")
    {
        Description = "Draw exponential waits between firings.",
    };

    private readonly Option<int> _runs = new("--runs")
    {
        Description = "How many to average.",
        DefaultValueFactory = _ => 1,
    };

    private readonly Option<long> _seed = new("--seed")
    {
        Description = "Starts every draw.",
        DefaultValueFactory = _ => 1,
    };

    private readonly Option<double?> _reading = new("--reading")
    {
        Description = "The value of 'reading', in molecules.",
    };

    private readonly Option<string[]> _parameters = new("--param")
    {
        Description = "Replaces a parameter's value. May be repeated.",
        HelpName = "NAME=VALUE",
    };

    private readonly Option<double?> _most = new("--max-molecules")
    {
        Description = "A count that means an explosion. [default: 1,000 times the largest at the start, or 10 million]",
    };

    public ReactCommand()
        : base("react", "Run a reaction file in one vessel, and print each species' mean and deviation as CSV.")
    {
        Add(_file);
        foreach (var option in (Option[])[_until, _every, _stochastic, _runs, _seed, _reading, _parameters, _most])
            Add(option);
        SetAction((given, cancel) => Task.FromResult(Run(given, cancel)));
    }

    public static ReactionNetwork Read(string path, IReadOnlyDictionary<string, double>? parameters = null) =>
        ReactionFile.Parse(TextFile.Open(path, Limits.ScenarioBytes).ReadAll(), UserText.Printable(path), parameters);

    private static Duration Positive(string text, Option option) =>
        Times.Parse(text, new Place("chemnet"), option.Name) is { Nanoseconds: > 0 } time
            ? time
            : throw new Place(option.Name).Error("this cannot be 0. Give a time such as 1s.");

    private int Run(ParseResult given, CancellationToken cancel)
    {
        var until = Positive(given.GetRequiredValue(_until), _until);
        var every = given.GetValue(_every) is { } text
            ? Positive(text, _every)
            : new Duration(Math.Max(1, until.Nanoseconds / 50));
        var runs = given.Within(_runs, 1, Ensemble.MostRuns);
        var network = Network(given);
        var ensemble = new Ensemble(network, Conditions(given, network), runs, given.GetValue(_seed));
        if (network.PulseKinds.Count > 0)
            Console.Error.WriteLine("warning: nobody hears the pulses of one vessel. Use 'chemnet run' for a network.");

        var names = network.Species.Select(species => species.Name).ToList();
        Console.WriteLine(
            string.Join(',', ["time", .. names.Select(name => $"{name}-mean"), .. names.Select(name => $"{name}-sd")]));
        for (var (at, end) = (Instant.Zero, Instant.Zero + until); ; at = Instant.Min(at + every, end))
        {
            try
            {
                var moments = ensemble.SampleAt(at, cancel);
                var cells = moments.Select(of => of.Mean).Concat(moments.Select(of => of.Deviation));
                Console.WriteLine($"{at},{string.Join(',', cells)}");
            }
            catch (ExplosionException explosion)
            {
                Console.Error.WriteLine($"{network.FileName}: {explosion.Message} before {at} s. Add a reaction that "
                    + "drains it, or raise --max-molecules.");
                return ExitCode.Failed;
            }
            if (at == end)
                return ExitCode.Done;
        }
    }

    private ReactionNetwork Network(ParseResult given)
    {
        var (place, values) = (new Place("--param"), new Dictionary<string, double>());
        foreach (var assignment in given.GetValue(_parameters) ?? [])
        {
            if (assignment.Split('=', 2, StringSplitOptions.TrimEntries) is not [var name, var text]
                || !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value))
            {
                throw place.Error($"{UserText.Quote(assignment)} is not a name and a number. Write it like delta=0.5.");
            }
            values[name] = value;
        }
        var network = Read(given.GetRequiredValue(_file), values);
        return values.Keys.FirstOrDefault(name => !network.Parameters.ContainsKey(name)) is { } unknown
            ? throw place.Error($"the file has no parameter {UserText.Quote(unknown)}. "
                + $"{Spelling.Suggest(unknown, network.Parameters.Keys)}")
            : network;
    }

    private Conditions Conditions(ParseResult given, ReactionNetwork network)
    {
        var reader = network.Species.FirstOrDefault(species => species.Initial.DependsOn(Quantity.Reading));
        var reading = (reader, given.GetValue(_reading)) switch
        {
            (null, null) => 0,
            (null, _) => throw new Place("--reading").Error("the file never uses 'reading'. Leave this out."),
            (_, null) =>
                throw reader.Place.Error($"{reader.Name} starts from the reading. Give one, as in --reading 100."),
            (_, { } value) => value,
        };
        var alone = new Surroundings(reading, Scale: 1, InDegree: 0, OutDegree: 0);
        network.Check(alone, "in a vessel with no neighbours");
        var largest = network.Species.Select(species => species.AmountIn(alone)).DefaultIfEmpty().Max();
        var most = given.GetValue(_most) ?? Math.Max(1e7, 1000 * largest);
        return most >= largest
            ? new(alone, given.GetValue(_stochastic) ? Timing.Stochastic : Timing.Deterministic, MaxMolecules: most)
            : throw new Place("--max-molecules").Error($"one species starts at {largest}. Give more than that.");
    }
}
