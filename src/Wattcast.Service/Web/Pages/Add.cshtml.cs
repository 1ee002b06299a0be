using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Mvc;
using Wattcast.Files;
using Wattcast.Reports.Pages;
using Wattcast.Series;
using Wattcast.Service.Api;
using Wattcast.Service.Hosting;
using Wattcast.Service.Sql;
using Words = Wattcast.Reports.Words;

namespace Wattcast.Service.Web.Pages;

/// <param name="Findings">How the file was read.</param>
/// <param name="Count">How many series it would add; none if it adds readings to one.</param>
/// <param name="Name">The one to suggest for a lone series.</param>
internal sealed record AddPreview(Section Findings, int Count, string Name = "");

/// <summary>The form's fields for series that are new.</summary>
internal sealed record NewSeries(
    string? Zone,
    string? Step,
    string? Id,
    string? Name,
    string? Prefix,
    string? Horizon,
    string? Model,
    string? Country
);

/// <summary>
/// From a file to new series, or to more readings of the one that <c>to</c> names. Each step is sent the file anew.
/// </summary>
[Authorize(Access.Writer)]
internal sealed class AddPage(SeriesDesk desk, SeriesStore series, ReadingStore readings, LastFileStore lastFiles)
    : FormPage
{
    public SeriesRow? Target { get; private set; }

    public long? MostBytes => HttpContext.Features.Get<IHttpMaxRequestBodySizeFeature>()?.MaxRequestBodySize;

    private UploadOptions Choices =>
        new(
            Typed("load"),
            Typed("time"),
            Typed("unit"),
            Typed("stamps"),
            Typed("day_first") is { } order ? order == "true" : null,
            Typed("decimal"),
            Typed("clock"),
            Add: Typed("add"),
            Meter: Typed("meter"),
            Year: Typed("year") is { } year ? FileChoices.Year(year) : null,
            Encoding: Typed("encoding"),
            Step: Target is null ? null : Typed("step")
        )
        {
            IsWholeExport = true,
        };

    /// <summary>How the series' last file was read, which the form starts with.</summary>
    public UploadOptions Remembered { get; private set; } = new();

    public async Task OnGetAsync(string? to)
    {
        Target = to is null ? null : await desk.RequireAsync(to);
        if (Target is not null && await lastFiles.FindAsync(Target.Id) is { } last)
            Remembered = last.Choices;
    }

    public Task<IActionResult> OnPostPreviewAsync(string? to, IFormFile? file, NewSeries form) =>
        AnswerAsync(to, file, async body =>
        {
            if (Target is not null)
            {
                (Upload upload, IReadOnlyList<Notice> notices) = await Uploads.ReadAsync(
                    body,
                    Target,
                    Choices,
                    HttpContext.RequestAborted
                );
                desk.CheckTimes(upload, Target.Setup.Zone);
                UploadEffect effect = await readings.PreviewAsync(Target.Id, upload, HttpContext.RequestAborted);
                return Partial("Preview", new AddPreview(SentFile.Preview(upload, effect, notices, Target.Setup), 0));
            }
            SentFile sent = await ReadAsync(body, form);
            return Partial(
                "Preview",
                new AddPreview(sent.Preview(), sent.Series.Count, Path.GetFileNameWithoutExtension(file!.FileName))
            );
        });

    public Task<IActionResult> OnPostStoreAsync(string? to, IFormFile? file, NewSeries form) =>
        AnswerAsync(to, file, async body => new JsonResult(
            new
            {
                Next = Target is null
                    ? await CreateAsync(await ReadAsync(body, form), form)
                    : await AddAsync(Target, body),
            }
        ));

    // A refusal is an ordinary answer here, which the page shows beside the form.
    private async Task<IActionResult> AnswerAsync(string? to, IFormFile? file, Func<Stream, Task<IActionResult>> use)
    {
        await OnGetAsync(to);
        try
        {
            await using Stream body = file is { Length: > 0 }
                ? file.OpenReadStream()
                : throw new WattcastException(
                    "The file is empty. Choose an export with a column of times and a column of load."
                );
            return await use(body);
        }
        catch (WattcastException failure)
        {
            return new JsonResult(
                new { Error = FileChoices.Reword(failure.Message), Asks = FileChoices.AsksForChoice(failure.Message) }
            );
        }
    }

    private async Task<SentFile> ReadAsync(Stream body, NewSeries form)
    {
        ReadOptions options = Choices.For(new(new())) with
        {
            Zone = form.Zone is null ? null : Zones.Find(form.Zone.Trim()),
            Step = form.Step is null ? null : SeriesSetup.ParseStep(form.Step.Trim()),
        };
        UploadBody sent = await UploadBody.ReadAsync(body, HttpContext.RequestAborted);
        SentFile read = sent.Read(options, SentFile.Of, HttpContext.RequestAborted);
        foreach (LoadSeries load in read.Series)
            desk.CheckTimes(Uploads.From(load), load.Zone);
        return read;
    }

    private async Task<string> AddAsync(SeriesRow row, Stream body)
    {
        (Upload upload, _) = await Uploads.ReadAsync(body, row, Choices, HttpContext.RequestAborted);
        int changed = (
            await desk.AddAsync(row, upload with { CanBeUndone = true }, HttpContext.RequestAborted)
        ).Changed;
        await lastFiles.RememberAsync(row.Id, Choices);
        TempData["Done"] =
            changed == 0
                ? upload.Parts is null
                    ? "All of these readings were stored already."
                    : "The parts were kept, and change no whole interval."
                : $"Stored {Words.Count(changed, "new or changed value")}.";
        return $"/series/{row.Name}";
    }

    /// <summary>
    /// Every id and setting is checked before anything is stored. An id that has no readings is free, so a broken try
    /// can be repeated.
    /// </summary>
    private async Task<string> CreateAsync(SentFile sent, NewSeries form)
    {
        bool isAlone = sent.Series.Count == 1;
        string[] ids = isAlone
            ? [form.Id?.Trim() ?? ""]
            : [.. SeriesIds.For([.. sent.Series.Select(load => load.Name)]).Select(id => form.Prefix?.Trim() + id)];
        (string Id, SeriesSettings Settings, LoadSeries Load)[] all =
        [
            .. sent.Series.Zip(ids, (load, id) =>
                (id, SettingsFor(load, form) with { Name = AsName(isAlone ? form.Name : load.Name) }, load)
            ),
        ];
        foreach ((string id, SeriesSettings settings, _) in all)
        {
            SeriesDesk.Check(id, settings);
            if (all.Count(other => other.Id == id) > 1)
                throw new WattcastException(
                    $"Several of the file's series would have the id {id}. Add them one at a time, with --load."
                );
            if (await series.FindAsync(id) is { LastReading: not null })
                throw new WattcastException(
                    $"There is a series {id} already. Choose another id, or use “Add readings” on its page."
                );
        }
        foreach ((string id, SeriesSettings settings, LoadSeries load) in all)
        {
            await desk.PutAsync(id, settings);
            SeriesRow row = await desk.RequireAsync(id);
            await desk.AddAsync(row, Uploads.From(load), CancellationToken.None);
            await lastFiles.RememberAsync(row.Id, isAlone ? Choices : Choices with { Load = load.Name });
        }
        if (all is [var only])
            return $"/series/{only.Id}";
        TempData["Done"] = $"{all.Length} series were added. Their forecasts are being made.";
        return "/";
    }

    /// <summary>A heading may have several lines, and any length.</summary>
    private static string? AsName(string? text)
    {
        string line = string.Concat((text ?? "").Select(letter => char.IsControl(letter) ? ' ' : letter)).Trim();
        return line == "" ? null : line[..Math.Min(line.Length, SeriesSetup.LongestItem)];
    }

    private static SeriesSettings SettingsFor(LoadSeries load, NewSeries form) =>
        new()
        {
            Zone = load.Zone.Id,
            Step = TimeText.Length(load.Step),
            Unit = load.Unit == LoadUnit.None ? null : load.Unit.Symbol,
            Horizon = form.Horizon?.Trim() ?? "",
            Model = form.Model?.Trim() ?? "",
            // As on the command line, a zone that was only fitted to the file's offsets tells nothing of the country.
            Country = form.Country?.Trim()
                ?? (load.IsZoneGuessed && Countries.Of(load.Zone) is not null ? "none" : null),
        };
}
