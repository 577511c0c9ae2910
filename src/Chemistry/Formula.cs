namespace ChemNet.Chemistry;

/// <summary>What a reaction file can ask about the sensor that runs it.</summary>
/// <param name="Reading">In molecules: (reading + offset) × scale.</param>
/// <param name="Scale">Molecules per unit of reading.</param>
internal readonly record struct Surroundings(double Reading, double Scale, double InDegree, double OutDegree);

[Flags]
internal enum Quantity { None = 0, Reading = 1, Scale = 2, InDegree = 4, OutDegree = 8 }

/// <summary>Arithmetic from a reaction file, with its parameters already filled in.</summary>
/// <param name="Text">As the user wrote it.</param>
/// <param name="Uses">The quantities that the value depends on.</param>
internal sealed record Formula(string Text, Quantity Uses, Func<Surroundings, double> Evaluate)
{
    public static Formula Of(double value, string text) => new(text, Quantity.None, _ => value);

    public bool DependsOn(Quantity quantities) => (Uses & quantities) != 0;

    public override string ToString() => Text;
}
