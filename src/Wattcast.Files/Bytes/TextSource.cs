using System.Text;

namespace Wattcast.Files;

/// <summary>Turns bytes into text, in the encoding that their start shows.</summary>
internal static class TextSource
{
    private const int BufferBytes = 1 << 16;

    /// <summary>A small file, whole.</summary>
    public static TextReader Open(string path)
    {
        using FileStream file = ByteSource.OpenFile(path);
        using var bytes = new ByteSource(path, file);
        return Open(bytes.InMemory(), Detect(bytes.Head).Encoding);
    }

    public static TextReader Open(Stream bytes, Encoding encoding) =>
        new StreamReader(bytes, encoding, true, BufferBytes);

    public static (Encoding Encoding, string Name) Detect(ReadOnlySpan<byte> head) =>
        head switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (Utf8(), "UTF-8"),
            [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, "UTF-32"),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, "UTF-16"),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, "UTF-16"),
            _ when HasZeros(head, 1) => (Encoding.Unicode, "UTF-16"),
            _ when HasZeros(head, 0) => (Encoding.BigEndianUnicode, "UTF-16"),
            _ when IsUtf8(head) => (Utf8(), "UTF-8"),
            _ => CodePages.Guess(head),
        };

    /// <summary>The code page that a detected encoding has taken on trust so far; null if it was all Unicode.</summary>
    public static string? Guessed(Encoding detected) =>
        CodePages.NameOf(detected.DecoderFallback is WesternFallback { WasUsed: true } ? CodePages.Western : detected);

    // Digits and separators in UTF-16 have a zero as every other byte.
    private static bool HasZeros(ReadOnlySpan<byte> head, int side)
    {
        int pairs = 0;
        for (int at = 0; at + 1 < head.Length; at += 2)
            pairs += head[at + side] == 0 && head[at + 1 - side] != 0 ? 1 : 0;
        return pairs * 4 > head.Length;
    }

    // Stray legacy bytes are allowed, since files get pasted together. The last letter may be cut.
    private static bool IsUtf8(ReadOnlySpan<byte> head)
    {
        int balance = 0;
        while (head.IndexOfAnyExceptInRange((byte)0, (byte)127) is >= 0 and int at)
        {
            var status = Rune.DecodeFromUtf8(head[at..], out _, out int length);
            balance += status switch
            {
                System.Buffers.OperationStatus.Done => 1,
                System.Buffers.OperationStatus.InvalidData => -2,
                _ => 0,
            };
            head = head[(at + length)..];
        }
        return balance >= 0;
    }

    private static Encoding Utf8() =>
        Encoding.GetEncoding(Encoding.UTF8.CodePage, EncoderFallback.ReplacementFallback, new WesternFallback());

    /// <summary>Reads bytes that are not UTF-8 as Windows-1252, so that names which differ stay different.</summary>
    private sealed class WesternFallback : DecoderFallback
    {
        public override int MaxCharCount => 4;

        public bool WasUsed { get; private set; }

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new Letters(this);

        private sealed class Letters(WesternFallback owner) : DecoderFallbackBuffer
        {
            private string text = "";
            private int next;

            public override int Remaining => text.Length - next;

            public override bool Fallback(byte[] bytesUnknown, int index)
            {
                owner.WasUsed = true;
                (text, next) = (CodePages.Western.GetString(bytesUnknown), 0);
                return true;
            }

            public override char GetNextChar() => next < text.Length ? text[next++] : '\0';

            public override bool MovePrevious() => next > 0 && --next >= 0;
        }
    }
}
