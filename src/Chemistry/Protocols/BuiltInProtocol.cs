namespace ChemNet.Chemistry.Protocols;

/// <summary>A reaction file that ships inside the tool, and the scale that suits it.</summary>
internal sealed record BuiltInProtocol(string Name, double Scale)
{
    public static IReadOnlyList<BuiltInProtocol> All { get; } =
        [new("basic", 100), new("robust", 1), new("resilient", 1), new("ratio", 100), new("disperser", 100)];

    public string FileName => $"{Name}.rxn";

    public static BuiltInProtocol? Find(string name) => All.FirstOrDefault(protocol => protocol.Name == name);

    public string ReadText()
    {
        using var reader = new StreamReader(typeof(BuiltInProtocol).Assembly.GetManifestResourceStream(FileName)!);
        return reader.ReadToEnd();
    }
}
