using System.Globalization;
using System.Xml;

namespace Wattcast.Files;

/// <summary>A reading of a Green Button feed. Its start is in Unix seconds.</summary>
internal record struct EspiReading(long Start, long Seconds, double Value, int Line);

/// <summary>An Atom entry and the ESPI resource in it.</summary>
internal sealed class EspiEntry
{
    public string? Kind { get; set; }

    public List<(string Relation, string Target)> Links { get; } = [];

    /// <summary>Its whole numbers, by local name.</summary>
    public Dictionary<string, long> Codes { get; } = [];

    public List<EspiReading> Readings { get; } = [];

    public string Self => Links.Find(link => link.Relation == "self").Target ?? "";

    /// <summary>Whether this names the other as related, or the other's address lies under this one's.</summary>
    public bool Owns(EspiEntry other) =>
        other.Links.Exists(theirs =>
            theirs.Relation is "self" or "up"
            && (
                Links.Contains(("related", theirs.Target))
                || Self != "" && theirs.Target.StartsWith(Self + "/", StringComparison.Ordinal)
            )
        );
}

/// <summary>Green Button XML. It has entries in place of rows. A DTD is skipped, so no entity is resolved.</summary>
internal sealed class EspiFeed(string name, TextReader text, bool isMember) : CellReader(name, "Green Button XML")
{
    public const string Namespace = "naesb.org/espi";

    private const long FirstSecond = -8_520_336_000,
        LastSecond = 13_569_465_599;

    /// <summary>Whether it is in an archive, where others may hold the electricity.</summary>
    public bool IsMember => isMember;

    public override void Dispose() => text.Dispose();

    public List<EspiEntry> Entries(CancellationToken cancellationToken)
    {
        try
        {
            // Some portals put a blank line before the declaration.
            while (text.Peek() is ' ' or '\r' or '\n' or '\t')
                text.Read();
            using var xml = XmlReader.Create(
                text,
                new()
                {
                    DtdProcessing = DtdProcessing.Ignore,
                    XmlResolver = null,
                    IgnoreWhitespace = true,
                }
            );
            return Walk(xml, cancellationToken);
        }
        catch (XmlException error)
        {
            throw Fault(error.LineNumber, "the XML is not well formed, is cut short, or uses an entity.");
        }
    }

    protected override int ReadRow() => -1;

    protected override ReadOnlySpan<char> Cell(int column) => [];

    private List<EspiEntry> Walk(XmlReader xml, CancellationToken cancellationToken)
    {
        List<EspiEntry> entries = [new()];
        EspiReading? reading = null;
        string element = "";
        while (xml.Read())
        {
            cancellationToken.ThrowIfCancellationRequested();
            int line = ((IXmlLineInfo)xml).LineNumber;
            if (xml.Depth > 64)
                throw Fault(line, "the XML is nested past the limit of 64 levels.");
            bool isEspi = xml.NamespaceURI.Contains(Namespace, StringComparison.Ordinal);
            switch (xml.NodeType, xml.LocalName)
            {
                case (XmlNodeType.Element, "entry"):
                    entries.Add(new());
                    break;
                case (XmlNodeType.Element, "link"):
                    entries[^1]
                        .Links.Add((xml.GetAttribute("rel") ?? "", xml.GetAttribute("href")?.TrimEnd('/') ?? ""));
                    break;
                case (XmlNodeType.Element, "IntervalReading") when isEspi && !xml.IsEmptyElement:
                    reading = new(long.MinValue, 0, double.NaN, line);
                    break;
                case (XmlNodeType.Element, _):
                    element = isEspi ? xml.LocalName : "";
                    entries[^1].Kind ??= isEspi ? element : null;
                    break;
                case (XmlNodeType.EndElement, "IntervalReading") when reading is { } whole:
                    entries[^1]
                        .Readings.Add(
                            whole.Start is >= FirstSecond and <= LastSecond
                                ? whole
                                : throw Fault(whole.Line, "the reading has no start in Unix seconds.")
                        );
                    reading = null;
                    break;
                case (XmlNodeType.Text or XmlNodeType.CDATA, _) when reading is { } part:
                    reading = With(part, element, xml.Value, line);
                    break;
                case (XmlNodeType.Text, _) when element == "dstStartRule":
                    if (long.TryParse(xml.Value, NumberStyles.HexNumber, CultureInfo.InvariantCulture, out long rule))
                        entries[^1].Codes.TryAdd(element, rule);
                    break;
                case (XmlNodeType.Text, _) when long.TryParse(xml.Value, CultureInfo.InvariantCulture, out long code):
                    entries[^1].Codes.TryAdd(element, code);
                    break;
            }
        }
        return entries;
    }

    private EspiReading With(EspiReading reading, string element, string content, int line)
    {
        if (element is not ("start" or "duration" or "value"))
            return reading;
        if (
            !NumberText.TryParse(content.AsSpan().Trim(), out double number)
            || element != "value" && double.IsNaN(number)
        )
            throw Fault(line, $"{Wording.Quote(content)} is not a number.");
        return element switch
        {
            "start" => reading with { Start = (long)number },
            "duration" => reading with { Seconds = (long)number },
            _ => reading with { Value = number },
        };
    }

    private Series.WattcastException Fault(int line, string cause) =>
        new($"{Name}, line {Wording.Number(line)}: {cause} Download the file again.");
}
