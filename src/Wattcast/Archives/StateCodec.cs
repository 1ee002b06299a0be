using System.Runtime.InteropServices;
using System.Text;

namespace Wattcast.Archives;

/// <summary>
/// A <see cref="State"/> as little-endian bytes: a count, then for each value its name, a tag and its content.
/// </summary>
internal static class StateCodec
{
    private const int MostDepth = 64;

    private enum Tag : byte
    {
        Number = 1,
        Text = 2,
        Doubles = 3,
        Floats = 4,
        Part = 5,
        Parts = 6,
    }

    public static byte[] Encode(State state)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        Write(writer, state);
        return bytes.ToArray();
    }

    /// <summary>Every size is checked against the bytes that are left before anything is allocated.</summary>
    /// <exception cref="InvalidDataException">The bytes are no state.</exception>
    public static State Decode(ReadOnlySpan<byte> bytes)
    {
        State state = Read(ref bytes, 0);
        return bytes.IsEmpty ? state : throw new InvalidDataException("it has bytes left over");
    }

    private static void Write(BinaryWriter writer, State state)
    {
        writer.Write(state.Count());
        foreach ((string name, object value) in state)
        {
            WriteArray<byte>(writer, Encoding.UTF8.GetBytes(name));
            switch (value)
            {
                case double number:
                    Tagged(Tag.Number).Write(number);
                    break;
                case string text:
                    WriteArray<byte>(Tagged(Tag.Text), Encoding.UTF8.GetBytes(text));
                    break;
                case double[] numbers:
                    WriteArray<double>(Tagged(Tag.Doubles), numbers);
                    break;
                case float[] numbers:
                    WriteArray<float>(Tagged(Tag.Floats), numbers);
                    break;
                case State part:
                    Write(Tagged(Tag.Part), part);
                    break;
                case State[] parts:
                    Tagged(Tag.Parts).Write(parts.Length);
                    Array.ForEach(parts, part => Write(writer, part));
                    break;
            }
        }

        BinaryWriter Tagged(Tag tag)
        {
            writer.Write((byte)tag);
            return writer;
        }
    }

    private static void WriteArray<T>(BinaryWriter writer, ReadOnlySpan<T> values)
        where T : unmanaged
    {
        writer.Write(values.Length);
        writer.Write(MemoryMarshal.AsBytes(values));
    }

    private static State Read(ref ReadOnlySpan<byte> bytes, int depth)
    {
        if (depth > MostDepth)
            throw new InvalidDataException("its parts are nested too deeply");
        var state = new State();
        for (int count = Take<int>(ref bytes, 1)[0]; count > 0; count--)
        {
            string name = Encoding.UTF8.GetString(TakeArray<byte>(ref bytes));
            if (state.Has(name))
                throw new InvalidDataException("it has a value twice");
            switch ((Tag)Take<byte>(ref bytes, 1)[0])
            {
                case Tag.Number:
                    state.Add(name, Take<double>(ref bytes, 1)[0]);
                    break;
                case Tag.Text:
                    state.Add(name, Encoding.UTF8.GetString(TakeArray<byte>(ref bytes)));
                    break;
                case Tag.Doubles:
                    state.Add(name, TakeArray<double>(ref bytes).ToArray());
                    break;
                case Tag.Floats:
                    state.Add(name, TakeArray<float>(ref bytes).ToArray());
                    break;
                case Tag.Part:
                    state.Add(name, Read(ref bytes, depth + 1));
                    break;
                case Tag.Parts:
                    List<State> parts = [];
                    for (int left = Take<int>(ref bytes, 1)[0]; left > 0; left--)
                        parts.Add(Read(ref bytes, depth + 1));
                    state.Add(name, parts);
                    break;
                default:
                    throw new InvalidDataException("it has a value of no known type");
            }
        }
        return state;
    }

    private static ReadOnlySpan<T> TakeArray<T>(ref ReadOnlySpan<byte> bytes)
        where T : unmanaged => Take<T>(ref bytes, Take<int>(ref bytes, 1)[0]);

    private static unsafe ReadOnlySpan<T> Take<T>(scoped ref ReadOnlySpan<byte> bytes, int count)
        where T : unmanaged
    {
        if (count < 0 || (long)count * sizeof(T) > bytes.Length)
            throw new InvalidDataException("a size in it is larger than the file");
        ReadOnlySpan<byte> taken = bytes[..(count * sizeof(T))];
        bytes = bytes[taken.Length..];
        return MemoryMarshal.Cast<byte, T>(taken);
    }
}
