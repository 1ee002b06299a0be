using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>A column that is known ahead of time, and the name of its input.</summary>
internal readonly record struct InputColumn(int Column, string Name, bool IsFahrenheit)
{
    public double InOurUnit(double value) => IsFahrenheit ? (value - 32) / 1.8 : value;
}

/// <summary>What each column of a table is for, from its heading and its first cells.</summary>
internal sealed class TableColumns
{
    /// <summary>Between the labels in a series' name.</summary>
    public const string LabelJoint = " / ";

    private static readonly string[] Known = [.. KnownInput.WeatherNames, KnownInput.Holiday, KnownInput.Price];
    private static readonly WordList Codes = new("id number nr no code channel register obis kanal");
    private static readonly WordList Calendar = new(
        "day weekday week month year season hour wochentag time_zone timezone tz dst"
    );

    private readonly CellReader cells;
    private readonly TableHead head;
    private readonly Label[] labels;

    public TableColumns(
        CellReader cells,
        TableHead head,
        IReadOnlyCollection<int> times,
        DaySlots? slots,
        Publisher publisher,
        ReadOptions options
    )
    {
        (this.cells, this.head, Slots, Publisher) = (cells, head, slots, publisher);
        labels = Array.ConvertAll(head.Names, name => new Label(name));
        TakesAll = "all".Equals(options.Load, StringComparison.OrdinalIgnoreCase);
        int[] free = [.. Enumerable.Range(0, Names.Length).Except(times).Except(slots?.Columns ?? [])];
        int named = TakesAll || options.Load is null ? -1 : FindOrInput(options.Load, free),
            series = options.Meter is { } meter ? Require(meter, free, "--meter") : Find("series"),
            load = Find("load");
        IsTidy = load >= 0 && Find(options.Time ?? "time") >= 0;
        OnlyRows = TakesAll || named >= 0 || options.Load is null ? null : Label.WithPlainSpaces(options.Load);
        int[] added = [.. (options.Add ?? []).Select(name => Require(name, free, "--add")).Distinct()];
        if (added.Length > 0 && named >= 0)
            throw new OptionException("--load and --add both name the columns of the load. Give one.");

        Inputs = slots is null ? FindInputs(free, options) : [];
        free = [.. free.Except(Inputs.Select(input => input.Column))];
        Unit = free.FirstOrDefault(column => labels[column].Is(Words.Unit) && (IsTidy || !IsNumeric(column)), -1);
        free = [.. free.Except([Unit, named, load, .. added])];
        Statuses =
        [
            .. free.Where(column =>
                column != series
                && labels[column].Has(Words.Status)
                && (
                    !IsNumeric(column)
                    || LoadRanks.Of(labels[column]) < LoadRank.Consumption && head.Cells(column).All(cell => cell == "")
                )
            ),
        ];
        free = [.. free.Except(Statuses)];

        string[][][] moments =
        [
            .. head
                .Rows.GroupBy(row => string.Join(' ', times.Select(column => TableHead.Cell(row, column))))
                .Select(rows => rows.ToArray()),
        ];
        Identity = series >= 0 ? [series] : [.. free.Where(column => IsIdentity(column, moments.Length))];
        free = [.. free.Except(Identity)];
        bool isLong = moments.Length * 3 < head.Rows.Length * 2;
        Channel =
            IsTidy && (series >= 0 || !isLong)
                ? []
                :
                [
                    .. free.Where(column => IsChannel(column, moments, isLong)),
                    .. Unit >= 0 ? [Unit] : Array.Empty<int>(),
                ];
        free = [.. free.Except(Channel)];
        if (Identity.Length == 0)
        {
            int[] meters = new MeterColumns(head, times).Among(Array.FindAll(free, IsUnexplained), Channel);
            bool leavesValues =
                slots is not null || named >= 0 || load >= 0 || added.Length > 0 || free.Except(meters).Any(IsNumeric);
            Identity = leavesValues ? meters : [];
            IsMeterInferred = Identity.Length > 0;
            free = [.. free.Except(Identity)];
        }

        Loads =
            slots is not null ? [slots.Columns[0]]
            : named >= 0 ? [named]
            : added.Length > 0 ? added
            : FindLoads(free, load, series >= 0);
        if (OnlyRows is not null && Identity.Length + Channel.Length == 0)
            throw head.Error(
                cells,
                $"there is no {Wording.Quote(OnlyRows)} column among {Wording.List(Names)}. "
                    + "Name the right one with --load, or the column that holds this name with --meter."
            );
        if (options.Inputs?.FirstOrDefault(name => Loads.Contains(Find(name))) is { } leak)
            throw new OptionException(
                $"\"{leak}\" is the load, so it is not known ahead of time. Take it out of --inputs."
            );
        Inputs = [.. Inputs.Where(input => !Loads.Contains(input.Column))];
        Ignored =
        [
            .. free.Except(Loads)
                .Where(column => Names[column] != "" && (IsTidy || IsNumeric(column)))
                .Select(column => Names[column]),
        ];
    }

    public string[] Names => head.Names;

    public Publisher Publisher { get; }

    public DaySlots? Slots { get; }

    /// <summary>Whether it has Wattcast's own columns, time and load.</summary>
    public bool IsTidy { get; }

    public bool TakesAll { get; }

    /// <summary>The label of the rows that were asked for, if --load names no column.</summary>
    public string? OnlyRows { get; }

    /// <summary>-1 if there is none.</summary>
    public int Unit { get; }

    public int[] Statuses { get; }

    /// <summary>The columns that say which meter or area a row is about.</summary>
    public int[] Identity { get; }

    /// <summary>Whether only their values showed them. Then they name a series only if there are several.</summary>
    public bool IsMeterInferred { get; }

    /// <summary>The columns that may say what a row measures: its direction, register, quantity or unit.</summary>
    public int[] Channel { get; }

    /// <summary>The columns that may be the load. In a table of days, the first of the day.</summary>
    public int[] Loads { get; }

    public InputColumn[] Inputs { get; }

    public string[] Ignored { get; }

    /// <summary>Whether the only values are headed as export. A later block may yet hold the consumption.</summary>
    public bool StartsWithExport { get; private set; }

    public WattcastException NoConsumption() =>
        head.Error(
            cells,
            $"there is no column of consumption among {Wording.List(Names)}. Name the right one with --load."
        );

    /// <summary>The name of the series in a column of loads, where the rows give none.</summary>
    public string SeriesIn(int column) =>
        Slots is not null
        || StartsWithExport
        || IsNamed(column, "load")
        || Names[column] == ""
        || head.HeaderLine == 0 && Loads.Length == 1
            ? "load"
            : Names[column];

    private InputColumn[] FindInputs(int[] free, ReadOptions options)
    {
        (string Name, int Column)[] further =
        [
            .. from kind in KnownInput.WeatherNames
            let first = FindOrInput(kind, free)
            where first >= 0
            from named in Stations.After(kind, first, free.Where(HasNumbers), labels)
            select named,
        ];
        int ColumnOf(string name) =>
            FindOrInput(name, free) is >= 0 and int column
                ? column
                : further.Where(named => named.Name == name).Select(named => named.Column).FirstOrDefault(-1);
        IEnumerable<string> usual = Known
            .Where(name => name != KnownInput.Price)
            .Concat(further.Select(named => named.Name));
        // A model that knows a column by its heading comes first, so that the column keeps that name.
        return
        [
            .. options
                .ExtraInputs.Concat(options.Inputs ?? usual)
                .Select(name => (Column: ColumnOf(name), Name: name.Trim()))
                .Where(input => free.Contains(input.Column))
                .DistinctBy(input => input.Column)
                .OrderBy(input => input.Column)
                .Select(input => Describe(input.Column, input.Name)),
        ];
    }

    private InputColumn Describe(int column, string name)
    {
        bool isKnown = Stations.Parse(name) is not null || Known.Contains(name, StringComparer.OrdinalIgnoreCase);
        return isKnown
            ? new(column, name.ToLowerInvariant(), WeatherNames.IsFahrenheit(labels[column]))
            : new(column, Names[column], false);
    }

    private bool HasNumbers(int column) => IsNumeric(column) && head.Cells(column).Any(cell => cell != "");

    private int FindOrInput(string name, int[] free) =>
        Find(name) is >= 0 and int exact
            ? exact
            : free.FirstOrDefault(
                column => Known.Contains(name) && WeatherNames.For(labels[column]) == name && IsNumeric(column),
                -1
            );

    private int[] FindLoads(int[] free, int load, bool hasSeries)
    {
        if (load >= 0 && (!TakesAll || hasSeries || Identity.Length > 0))
            return [load];
        if (!TakesAll && Publisher.Load is { } usual && Find(usual) is >= 0 and int own)
            return [own];
        int[] numeric =
        [
            .. free.Where(column =>
                IsNumeric(column) && (Names[column] != "" || head.Cells(column).Any(cell => cell != ""))
            ),
        ];
        numeric = [.. numeric.Where(column => Names[column] != "" || numeric.Length == 1)];
        int[] loads = TakesAll
            ?
            [
                .. numeric.Where(column =>
                    !Known.Contains(Names[column], StringComparer.OrdinalIgnoreCase)
                    && !labels[column].Is(Words.Bookkeeping)
                ),
            ]
            :
            [
                .. numeric.Where(column =>
                    LoadRanks.Of(labels[column]) != LoadRank.NotLoad && WeatherNames.For(labels[column]) is null
                ),
            ];
        if (!TakesAll)
            loads = WithoutIdentifiers(loads);
        if (loads.Length == 0 && load < 0)
            loads = [.. free.Where(column => LoadRanks.Of(labels[column]) >= LoadRank.Quantity)];
        if (loads.Length == 0 && load < 0)
            loads = [.. numeric.Where(column => LoadRanks.IsApparentLoad(labels[column]))];
        if (
            loads.Length == 0
            && load < 0
            && numeric.Where(column => labels[column].Has(Words.Export)).ToArray() is [int export]
        )
            (loads, StartsWithExport) = ([export], true);
        return loads.Length > 0 || load >= 0
            ?
            [
                .. loads
                    .Append(load)
                    .Where(column => column >= 0)
                    .Order()
                    .Select(column => Names[column] == "" ? column : Find(Names[column])),
            ]
            : throw NoConsumption();
    }

    private int[] WithoutIdentifiers(int[] loads)
    {
        if (LoadRanks.AreNumbered([.. loads.Select(column => labels[column])]))
            return loads;
        int[] varying = Array.FindAll(loads, column =>
            !IsUnexplained(column) || !MeterColumns.IsConstant(head, column)
        );
        return varying.Length > 0 ? varying : loads;
    }

    private bool IsUnexplained(int column) =>
        !labels[column].Has(Calendar)
        && (
            LoadRanks.Of(labels[column]) == LoadRank.Unknown
            || labels[column].Has(Codes) && !labels[column].Has(Words.Quantity)
        );

    private int Require(string name, int[] free, string option) =>
        free.Contains(Find(name))
            ? Find(name)
            : throw head.Error(
                cells,
                $"there is no {Wording.Quote(name)} column among "
                    + $"{Wording.List([.. free.Select(column => Names[column])])}. "
                    + $"Name the right one with {option}."
            );

    private bool IsIdentity(int column, int moments)
    {
        if (!labels[column].Is(Words.Identity))
            return false;
        // A row's number, or a meter's reading, differs on nearly every row.
        string[] values = [.. head.Cells(column).Distinct()];
        return values is not [""]
            && (
                !IsNumeric(column)
                || moments == 1
                || values.Length * 2 <= Math.Max(2, head.Rows.Length)
                    && !values.Any(value => value.AsSpan().ContainsAny('.', ','))
                    && (values.Length <= 4 || moments < head.Rows.Length)
            );
    }

    private bool IsChannel(int column, string[][][] moments, bool isLong)
    {
        string[] values = [.. head.Cells(column).Distinct()];
        bool isRepeated = values.Length * 2 <= Math.Max(4, head.Rows.Length) || moments.Length == 1;
        if (IsNumeric(column))
            return isRepeated
                && values is not [""]
                && labels[column].Has(Codes)
                && !labels[column].Has(Calendar)
                && LoadRanks.Of(labels[column]) <= LoadRank.Unknown
                && !labels[column].Has(Words.Status)
                && (isLong || values.Length == 1);
        if (
            !isRepeated
            || labels[column].Has(Calendar)
            || labels[column].Has(Words.Money)
            // A column of values whose sensor is not fitted holds a remark throughout.
            || UnitText.Bracketed(Names[column]) is { } unit && UnitText.In(unit) is not null
            || values.Any(StampColumns.LooksLikeTime)
        )
            return false;
        return values.Length == 1
            || values.Any(value => LoadRanks.Of(new(value)) is LoadRank.NotLoad or LoadRank.Consumption)
            || moments.Any(rows => rows.DistinctBy(row => TableHead.Cell(row, column)).Skip(1).Any());
    }

    // A column that is empty so far may hold numbers further down.
    private bool IsNumeric(int column)
    {
        int numbers = 0,
            texts = 0;
        foreach (string cell in head.Cells(column))
        {
            if (
                TableHead.StartsWithDigit(cell)
                && !cell.Any(letter => char.IsLetter(letter) && letter is not ('e' or 'E') || letter is ':' or '/')
                && !IsObisCode(cell)
            )
                numbers++;
            else if (TableHead.StartsWithDigit(cell) && UnitText.After(cell) is not null)
                numbers++;
            else if (!NumberText.TryParse(cell, out _))
                texts++;
        }
        return numbers >= texts;
    }

    private static bool IsObisCode(string cell) =>
        cell.Split('.') is [{ Length: 1 }, { Length: 1 or 2 }, { Length: 1 }];

    private bool IsNamed(int column, string name) =>
        Label
            .WithPlainSpaces(Names[column])
            .Equals(Label.WithPlainSpaces(name).Trim(), StringComparison.OrdinalIgnoreCase);

    private int Find(string name) =>
        Enumerable.Range(0, Names.Length).Where(column => IsNamed(column, name)).ToArray() switch
        {
            [] => -1,
            [int only] => only,
            _ => throw head.Error(cells, $"more than one column is named {Wording.Quote(name)}. Rename all but one."),
        };
}
