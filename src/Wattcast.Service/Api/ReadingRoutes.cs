using System.Reflection;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using NodaTime;
using Wattcast.Files;
using Wattcast.Reports;
using Wattcast.Series;
using Wattcast.Service.Api.Replies;
using Wattcast.Service.Hosting;
using Wattcast.Service.Sql;

namespace Wattcast.Service.Api;

/// <param name="Readings">How many the upload held, at the series' step.</param>
/// <param name="Changed">How many values, of load and inputs, were new or different.</param>
/// <param name="Waiting">How many of its intervals still lack a part.</param>
/// <param name="Notices">What was assumed.</param>
internal sealed record Receipt(int Readings, int Changed, int Waiting, NoticeInfo[] Notices);

/// <param name="Time">The start of its interval.</param>
/// <param name="Load">In the series' unit.</param>
internal sealed record Reading(string Time, double Load);

/// <param name="Deleted">How many readings there were.</param>
internal sealed record Deletion(int Deleted);

internal static class ReadingRoutes
{
    private static readonly string[] OptionNames =
    [
        .. typeof(UploadOptions)
            .GetProperties()
            .Select(option => option.GetCustomAttribute<FromQueryAttribute>()!.Name!),
    ];

    private delegate Task<(Upload Upload, IReadOnlyList<Notice> Notices)> Reader(
        Stream body,
        SeriesRow row,
        UploadOptions query,
        CancellationToken cancellation
    );

    public static void Map(RouteGroupBuilder series, ServiceOptions options)
    {
        void MapUpload(string path, string name, Reader read, string summary, string example) =>
            series
                .MapPost(path, (string id, [AsParameters] UploadOptions query, HttpContext context, SeriesDesk desk) =>
                    Post(id, query, context, desk, read)
                )
                .RequireAuthorization(Access.Uploader)
                .RequireRateLimiting(RateLimits.Uploading)
                .WithMetadata(new RequestSizeLimitAttribute(options.UploadMegabytes * 1_000_000L))
                .WithName(name)
                .WithSummary(summary)
                .TakesFile(example);

        MapUpload(
            "/readings",
            "AddReadings",
            Uploads.ReadAsync,
            "Adds or corrects readings, all or nothing.",
            "time,load\n2025-06-04T14:00Z,41.5"
        );
        MapUpload(
            "/weather",
            "AddWeather",
            Uploads.ReadInputsAsync,
            "Adds or replaces weather, past or forecast. With a column issued, every issue is kept.",
            "time,temperature\n2025-06-04T14:00Z,21.5"
        );
        MapUpload(
            "/prices",
            "AddPrices",
            Uploads.ReadInputsAsync,
            "Adds or replaces prices.",
            "time,price\n2025-06-04T14:00Z,35"
        );
        series
            .MapGet("/readings", Get)
            .Produces<Reading[]>(additionalContentTypes: "text/csv")
            .WithName("GetReadings")
            .WithSummary("The readings that start at or after from, and before to.");
        series
            .MapDelete("/readings", Delete)
            .RequireAuthorization(Access.Writer)
            .WithName("DeleteReadings")
            .WithSummary("Deletes the readings of such a span.");
    }

    private static async Task<Receipt> Post(
        string id,
        UploadOptions query,
        HttpContext context,
        SeriesDesk desk,
        Reader read
    )
    {
        SeriesRow row = await desk.RequireAsync(id);
        if (context.Request.Query.Keys.Except(OptionNames).FirstOrDefault() is { } unknown)
            throw new OptionException(
                $"There is no option {Wording.Quote(unknown)}. An upload takes {string.Join(", ", OptionNames)}."
            );
        if (context.Request.ContentType?.StartsWith("multipart/", StringComparison.OrdinalIgnoreCase) == true)
            throw new BadHttpRequestException(
                "Send the file itself as the body, as curl --data-binary does.",
                StatusCodes.Status415UnsupportedMediaType
            );
        (Upload upload, IReadOnlyList<Notice> notices) = await read(
            context.Request.Body,
            row,
            query,
            context.RequestAborted
        );
        StoredUpload stored = await desk.AddAsync(row, upload, context.RequestAborted);
        return new(
            stored.Readings,
            stored.Changed,
            stored.Waiting,
            NoticeInfo.Of(notices.Select(notice => Cures.Reword(notice, Problems.InApiWords)))
        );
    }

    private static async Task Get(
        string id,
        string? from,
        string? to,
        HttpContext context,
        SeriesDesk desk,
        ReadingStore readings
    )
    {
        SeriesRow row = await desk.RequireAsync(id);
        DateTimeZone zone = row.Setup.Zone;
        (long first, long end) = Span(from, to, zone);
        bool asCsv = context.Request.WantsCsv();
        context.Response.ContentType = asCsv ? Wire.CsvType : "application/json";

        // The writer blocks, so it fills a buffer, and a slow client holds no thread.
        using var buffer = new MemoryStream();
        async Task Send()
        {
            await context.Response.Body.WriteAsync(
                buffer.GetBuffer().AsMemory(0, (int)buffer.Length),
                context.RequestAborted
            );
            buffer.SetLength(0);
        }
        var table = TableWriter.Create(
            buffer,
            asCsv ? TableFormat.Csv : TableFormat.Json,
            [TableColumn.Time("time"), TableColumn.Exact("load")]
        );
        await foreach (TimedValue reading in readings.StreamAsync(row.Id, first, end, context.RequestAborted))
        {
            table.Time(Wire.Local(reading.Time, zone));
            table.Number(reading.Value);
            table.EndRow();
            if (buffer.Length > 0)
                await Send();
        }
        table.Complete();
        await Send();
    }

    private static async Task<Deletion> Delete(string id, string from, string to, SeriesDesk desk)
    {
        SeriesRow row = await desk.RequireAsync(id);
        (long first, long end) = Span(from, to, row.Setup.Zone);
        return new(await desk.DeleteReadingsAsync(row, first, end));
    }

    private static (long First, long End) Span(string? from, string? to, DateTimeZone zone)
    {
        long first = Wire.ParseTime("from", from, zone) ?? long.MinValue,
            end = Wire.ParseTime("to", to, zone) ?? long.MaxValue;
        return first <= end ? (first, end) : throw new OptionException("from is later than to. Swap them.");
    }
}
