using ChemNet.Scenarios.Graphs;
using ChemNet.Scenarios.Settings;
using ChemNet.Scenarios.Text;

namespace ChemNet.Scenarios.Formats;

internal enum Format { Edges, Matrix, AdjacencyList, Positions, Graphml, Gml, Dot, MatrixMarket, Cooja, Tossim, K7 }

/// <summary>Reads <c>topology.file</c> in whichever format it has, and says what was read.</summary>
internal static class TopologyFile
{
    public static readonly Key<string> File = new("file", Shapes.Text, "A file of links or of positions.");

    private static readonly Key<Format> FormatKey = new(
        "format", Shapes.Choice<Format>(), "For a file: its format. Auto tells it from the content.", Key.Auto);

    public static readonly Key[] Keys =
    [
        File, FormatKey, Import.Directed, Import.Range, Import.Threshold, Weights.Key, K7Reader.Channel, Intake.Decimal,
        Intake.Encoding,
    ];

    private static readonly Dictionary<Format, (string Name, Action<Import> Read)> Readers = new()
    {
        [Format.Edges] = ("an edge list", EdgeListReader.Read),
        [Format.Matrix] = ("an adjacency matrix", MatrixReader.Read),
        [Format.AdjacencyList] = ("an adjacency list", EdgeListReader.ReadAdjacency),
        [Format.Positions] = ("positions", PositionsReader.Read),
        [Format.Graphml] = ("GraphML", GraphmlReader.Read),
        [Format.Gml] = ("GML", GmlReader.Read),
        [Format.Dot] = ("DOT", DotReader.Read),
        [Format.MatrixMarket] = ("Matrix Market", MatrixMarketReader.Read),
        [Format.Cooja] = ("a Cooja simulation", CoojaReader.Read),
        [Format.Tossim] = ("TOSSIM gains", TossimReader.Read),
        [Format.K7] = ("a K7 trace", K7Reader.Read),
    };

    public static Topology Read(Section section, Intake intake)
    {
        var import = new Import(intake.Open(section, File, Limits.DataBytes), section);
        var format = section.IsAuto(FormatKey) ? FormatDetection.Of(import) : section.Get(FormatKey);
        section.Save(FormatKey, new Setting.Scalar(section.Place, Shapes.NameOf(format)));
        Readers[format].Read(import);
        import.Weights.Apply(import);
        if (format == Format.Positions || (format != Format.Cooja && section.Has(Import.Range)))
            LinkByRange(import);

        var graph = import.Graph;
        var topology = graph.Build();
        import.Ignore(graph.SelfLinks, "self-link");
        import.Ignore(graph.Repeats, "repeated link");
        if (topology.Positions is not null && format != Format.Positions)
            import.Understood.Add(Limits.Show(graph.Layout.Count, "position"));
        var size = $"{Limits.Show(topology.NodeCount, "node")}, {Limits.Show(topology.Links.Length, "directed link")}";
        var read = $"{Readers[format].Name}: {string.Join(", ", import.Understood.Prepend(size))}";
        intake.Note(import.File, read, import.Ignored.Concat(import.IgnoredAttributes));
        foreach (var warning in import.Warnings.Concat(Doubts(import, topology)))
            intake.Warn(import.File.At(0), warning);
        return topology;
    }

    private static void LinkByRange(Import import)
    {
        var (range, place) = (import.Options.Get(Import.Range), import.Options.PlaceOf(Import.Range));
        import.Ignore(import.Graph.Rewrite(_ => null), "link", "in the file, in favour of the range");
        Proximity.ForEachPair(import.RequirePositions(), range, (a, b, _) => import.Graph.Link(a, b, 1, false, place));
    }

    private static IEnumerable<string> Doubts(Import import, Topology topology)
    {
        if (import is { IsDirectionAssumed: true, Graph.Written: { BothWays: > 0, OneWay: > 0 } written })
        {
            yield return $"the file has {Limits.Show(written.BothWays, "pair")} in both directions and "
                + $"{Limits.Show(written.OneWay)} in only one, but every link was made two-way. "
                + "Add 'directed: true' to keep the directions, or 'directed: false' to confirm this.";
        }
        var seen = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        var mayHaveTwins = topology.Ids.Any(id => id is ['0', _, ..] || !id.All(char.IsAsciiDigit));
        if (mayHaveTwins && topology.Ids.FirstOrDefault(id => !seen.TryAdd(Stem(id), id)) is { } twin)
        {
            yield return $"{UserText.Quote(seen[Stem(twin)])} and {UserText.Quote(twin)} are two nodes. "
                + "If they are meant to be one, spell them alike.";
        }

        static string Stem(string id) => id.TrimStart('0').TrimEnd('.');
    }
}
