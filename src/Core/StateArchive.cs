using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text;

namespace ChemNet.Core;

/// <summary>
/// The bytes of a checkpoint, being either written or read. One method lists an object's fields for both directions, so
/// saving and restoring cannot drift apart: <c>Keep</c> writes a field out when saving, and overwrites it when
/// restoring. Values come back bit for bit.
/// </summary>
/// <remarks>Restoring throws an <see cref="InvalidDataException"/> if other fields were saved.</remarks>
public sealed class StateArchive
{
    /// <summary>Raised whenever a release saves other fields than the one before it.</summary>
    public const int CurrentVersion = 1;

    private const int LongestNumber = 10;

    private byte[] _written = [];
    private ReadOnlyMemory<byte> _unread;
    private int _length;

    private StateArchive(bool isRestoring, int version) => (IsRestoring, Version) = (isRestoring, version);

    /// <summary>False when saving.</summary>
    public bool IsRestoring { get; }

    /// <summary>Of the release that saves or saved the bytes. A newer field is kept only from its version on.</summary>
    public int Version { get; }

    /// <summary>What has been saved so far. It is valid until the archive is cleared.</summary>
    public ReadOnlyMemory<byte> Saved => _written.AsMemory(0, _length);

    /// <summary>Whether every byte has been restored.</summary>
    public bool IsAtEnd => _unread.IsEmpty;

    /// <summary>An empty archive to save into.</summary>
    public static StateArchive ForSaving() => new(isRestoring: false, CurrentVersion);

    /// <summary>An archive that gives back what was <see cref="Saved"/>.</summary>
    public static StateArchive ForRestoring(ReadOnlyMemory<byte> saved, int version = CurrentVersion) =>
        new(isRestoring: true, version) { _unread = saved };

    /// <summary>Forgets what has been saved, and keeps the room.</summary>
    public void Clear() => _length = 0;

    /// <summary>Saves a field, or restores it.</summary>
    public void Keep(ref bool field) => field = Pass(field);

    /// <inheritdoc cref="Keep(ref bool)"/>
    public void Keep(ref int field) => field = Pass(field);

    /// <inheritdoc cref="Keep(ref bool)"/>
    public void Keep(ref long field) => field = Pass(field);

    /// <inheritdoc cref="Keep(ref bool)"/>
    public void Keep(ref ulong field) => field = PassBits(field);

    /// <inheritdoc cref="Keep(ref bool)"/>
    public void Keep(ref double field) => field = Pass(field);

    /// <inheritdoc cref="Keep(ref bool)"/>
    public void Keep(ref double? field) => field = Pass(field.HasValue) ? Pass(field ?? 0) : null;

    /// <inheritdoc cref="Keep(ref bool)"/>
    public void Keep(ref Instant field) => field = Pass(field);

    /// <inheritdoc cref="Keep(ref bool)"/>
    public void Keep(ref Instant? field) => field = Pass(field.HasValue) ? Pass(field ?? default) : null;

    /// <inheritdoc cref="Keep(ref bool)"/>
    public void Keep(ref string? field) => field = Pass(field is not null) ? Pass(field) : null;

    /// <inheritdoc cref="Keep(ref bool)"/>
    public void Keep(ref Duration field) => field = new(Pass(field.Nanoseconds));

    /// <inheritdoc cref="Keep(ref bool)"/>
    public void Keep(ref RandomStream field) => field.SaveOrRestore(this);

    /// <summary>Saves or restores the items of an array whose length is the same both times.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Keep(Span<double> items)
    {
        foreach (ref var item in items)
            item = Pass(item);
    }

    /// <inheritdoc cref="Keep(Span{double})"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Keep(Span<long> items)
    {
        foreach (ref var item in items)
            item = Pass(item);
    }

    /// <inheritdoc cref="Keep(Span{double})"/>
    public void Keep(Span<int> items)
    {
        foreach (ref var item in items)
            item = Pass(item);
    }

    /// <summary>Saves a list, set or dictionary, or refills it in the same order.</summary>
    /// <param name="items">Emptied first when restoring.</param>
    /// <param name="pass">Makes an item from its fields with <c>Pass</c>. Restoring, it is given the default.</param>
    public void Keep<T>(ICollection<T> items, Func<T?, T> pass)
    {
        var count = PassCount(items.Count);
        if (IsRestoring)
        {
            for (items.Clear(); count > 0; count--)
                items.Add(pass(default));
            return;
        }

        foreach (var item in items)
            pass(item);
    }

    /// <summary>
    /// For what is not a field. Saving, it saves the value and returns it. Restoring, it returns the saved one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Pass(long value)
    {
        var folded = PassWhole((ulong)((value << 1) ^ (value >> 63)));
        return (long)(folded >> 1) ^ -(long)(folded & 1);
    }

    /// <inheritdoc cref="Pass(long)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Pass(int value) => Pass((long)value) is var whole && whole == (int)whole ? (int)whole : throw Mismatch();

    /// <inheritdoc cref="Pass(long)"/>
    public bool Pass(bool value) => PassWhole(value ? 1UL : 0) is <= 1 and var bit ? bit == 1 : throw Mismatch();

    /// <inheritdoc cref="Pass(long)"/>
    public double Pass(double value) =>
        BitConverter.UInt64BitsToDouble(PassBits(BitConverter.DoubleToUInt64Bits(value)));

    /// <inheritdoc cref="Pass(long)"/>
    public Instant Pass(Instant value) => new(Pass(value.Nanoseconds));

    /// <inheritdoc cref="Pass(long)"/>
    public string Pass(string? value) => Encoding.UTF8.GetString(PassBytes(Encoding.UTF8.GetBytes(value ?? "")).Span);

    /// <inheritdoc cref="Pass(long)"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlyMemory<byte> PassBytes(ReadOnlyMemory<byte> value)
    {
        var count = PassCount(value.Length);
        if (IsRestoring)
            return Take(count);
        value.Span.CopyTo(Room(count));
        _length += count;
        return value;
    }

    /// <summary>Passes the number of items that follow, and refuses more than the bytes left can hold.</summary>
    public int PassCount(int count) =>
        PassWhole((ulong)count) is var whole && (!IsRestoring || whole <= (ulong)_unread.Length)
            ? (int)whole
            : throw Mismatch();

    /// <summary>Refuses an archive that holds more than was restored from it.</summary>
    public void RequireEnd()
    {
        if (!IsAtEnd)
            throw Mismatch();
    }

    private static InvalidDataException Mismatch() => new("other fields were saved than are being restored");

    // Seven bits to a byte, lowest first. The top bit says that more follow.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ulong PassWhole(ulong value)
    {
        if (IsRestoring)
            return ReadWhole();
        var room = Room(LongestNumber);
        var (rest, used) = (value, 0);
        for (; rest >= 0x80; rest >>= 7)
            room[used++] = (byte)(rest | 0x80);
        room[used] = (byte)rest;
        _length += used + 1;
        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ulong ReadWhole()
    {
        var bytes = _unread.Span;
        var value = 0UL;
        for (var at = 0; at < Math.Min(bytes.Length, LongestNumber); at++)
        {
            value |= (ulong)(bytes[at] & 0x7F) << (7 * at);
            if (bytes[at] >= 0x80)
                continue;
            _unread = _unread[(at + 1)..];
            return value;
        }

        throw Mismatch();
    }

    // A count, and then that many bytes from the highest down. The rest are zero, as most of a whole number's are.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ulong PassBits(ulong bits)
    {
        if (IsRestoring)
            return ReadBits();
        var room = Room(LongestNumber);
        room[0] = (byte)(sizeof(ulong) - (BitOperations.TrailingZeroCount(bits) / 8));
        BinaryPrimitives.WriteUInt64BigEndian(room[1..], bits);
        _length += 1 + room[0];
        return bits;
    }

    private ulong ReadBits()
    {
        Span<byte> bytes = stackalloc byte[sizeof(ulong)];
        return Take(Take(1).Span[0]).Span.TryCopyTo(bytes)
            ? BinaryPrimitives.ReadUInt64BigEndian(bytes)
            : throw Mismatch();
    }

    private ReadOnlyMemory<byte> Take(int count)
    {
        var taken = count <= _unread.Length ? _unread[..count] : throw Mismatch();
        _unread = _unread[count..];
        return taken;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<byte> Room(int count)
    {
        if (_written.Length - _length < count)
            Array.Resize(ref _written, (int)Math.Min(2L * (_length + count), Array.MaxLength));
        return _written.AsSpan(_length);
    }
}
