using ChemNet.Chemistry;
using ChemNet.Scenarios.Text;

namespace ChemNet.Scenarios.Settings;

/// <summary>A value in a scenario, as it was written and with where it was written.</summary>
internal abstract record Setting(Place Place)
{
    /// <summary>Whether it came from the command line and not from the file.</summary>
    public bool IsOverride => Place.File.StartsWith(Overrides.Flag, StringComparison.Ordinal);

    /// <summary>YAML's null: a key with nothing after it counts as not given.</summary>
    public bool IsBlank => this is Scalar { IsQuoted: false, Text: "" or "~" or "null" or "Null" or "NULL" };

    public string Description => this switch
    {
        _ when IsBlank => "empty",
        Scalar scalar => UserText.Quote(scalar.Text),
        List list => $"a list of {list.Items.Count}",
        _ => "a group of keys",
    };

    public sealed record Scalar(Place Place, string Text, bool IsQuoted = false) : Setting(Place);

    public sealed record List(Place Place, IReadOnlyList<Setting> Items) : Setting(Place);

    public sealed record Map(Place Place, OrderedDictionary<string, Setting> Entries) : Setting(Place);
}
