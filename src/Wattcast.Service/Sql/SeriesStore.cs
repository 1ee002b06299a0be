using System.Data.Common;
using Dapper;
using NodaTime;
using Wattcast.Models;
using Wattcast.Series;

namespace Wattcast.Service.Sql;

/// <summary>A row of the series table. Times are Unix seconds.</summary>
internal sealed class SeriesRow
{
    /// <summary>
    /// The condition on each write of the upkeep: the series still has the settings that the work began with.
    /// </summary>
    public const string IsUnchanged = "id = @Id AND settings = @SettingsJson";

    public long Id { get; init; }

    /// <summary>What the API calls its id.</summary>
    public string Name { get; init; } = "";

    public SeriesSettings Settings => field ??= SeriesSettings.FromJson(SettingsJson);

    public SeriesSetup Setup => field ??= new(Settings);

    public string SettingsJson { get; init; } = "";

    public long Version { get; init; }

    public long HandledVersion { get; init; }

    public long? ChangedFrom { get; init; }

    public long? LastReading { get; init; }

    public long? NextIssue { get; init; }

    public long? TrainedAt { get; init; }

    public long TrainedOn { get; init; }

    public bool RetrainAsked { get; init; }

    /// <summary>How the last training ended.</summary>
    public string? TrainingNote { get; init; }

    /// <summary>Why there is no forecast from the latest readings, or only a fallback.</summary>
    public string? Trouble { get; init; }
}

/// <summary>A change that would make stored readings mean something else.</summary>
internal sealed class ConflictException(string message) : WattcastException(message);

internal sealed class SeriesStore(Database database, IClock clock)
{
    private const string Select = """
        SELECT id, name, settings AS settings_json, version, handled_version, changed_from, last_reading, next_issue,
            trained_at, trained_on, retrain_asked, training_note, trouble FROM series
        """;

    public async Task<SeriesRow?> FindAsync(string name) =>
        (await database.QueryAsync<SeriesRow>($"{Select} WHERE name = @name", new { name })).FirstOrDefault();

    /// <summary>In order of name, starting after <paramref name="after"/>.</summary>
    public Task<List<SeriesRow>> PageAsync(string after, int limit) =>
        database.QueryAsync<SeriesRow>(
            $"{Select} WHERE name > @after ORDER BY name LIMIT @limit",
            new { after, limit }
        );

    /// <summary>
    /// The names of those with work waiting: new readings, a request to train, or an issue time that has passed.
    /// </summary>
    public Task<List<string>> WaitingAsync(int limit) =>
        database.QueryAsync<string>(
            "SELECT name FROM series WHERE next_issue <= @now UNION ALL SELECT name FROM series WHERE version "
                + "> handled_version OR retrain_asked = 1 LIMIT @limit",
            new { now = clock.GetCurrentInstant().ToUnixTimeSeconds(), limit }
        );

    /// <returns>Whether it is new.</returns>
    /// <exception cref="ConflictException">It has readings, and their step or unit would change.</exception>
    public Task<bool> PutAsync(string name, SeriesSettings settings) =>
        database.WriteAsync(async transaction =>
        {
            var setup = new SeriesSetup(settings);
            var values = new
            {
                name,
                settings = settings.ToJson(),
                fleet = setup.FleetName,
                next = setup.NextIssue(clock.GetCurrentInstant())?.ToUnixTimeSeconds(),
            };
            if (
                await transaction.ExecuteAsync(
                    "INSERT INTO series (name, settings, fleet, next_issue) VALUES (@name, @settings, @fleet, "
                        + "@next) ON CONFLICT (name) DO NOTHING",
                    values
                ) > 0
            )
            {
                return true;
            }
            // The update also locks the row, so that no upload lands between the check and the change.
            if (await transaction.ExecuteAsync("UPDATE series SET fleet = @fleet WHERE name = @name", values) == 0)
                throw new ConflictException($"\"{name}\" was deleted just now. Send its settings again.");
            SeriesRow old = await transaction.Connection!.QuerySingleAsync<SeriesRow>(
                $"{Select} WHERE name = @name",
                values,
                transaction
            );
            if (
                old.LastReading is not null
                && (
                    old.Setup.Step != setup.Step
                    || (old.Settings.Unit is not null && old.Setup.Unit != setup.Unit)
                    || (setup.Step.TotalHours > 1 && old.Setup.Zone.Id != setup.Zone.Id)
                )
            )
            {
                throw new ConflictException(
                    $"\"{name}\" has readings, so its step and unit cannot change, "
                        + "nor its zone if the step is over an hour. Delete it first, or use another id."
                );
            }
            await transaction.ExecuteAsync(
                "UPDATE series SET settings = @settings, next_issue = @next, version = version + 1, "
                    + "trained_at = NULL WHERE name = @name AND settings <> @settings",
                values
            );
            if (setup.FirstExclusionUnlike(old.Setup) is { } from)
                await ReadingStore.MarkChangedAsync(transaction, old.Id, from.ToUnixTimeSeconds());
            return false;
        });

    public async Task<bool> DeleteAsync(string name) =>
        await database.ExecuteAsync("DELETE FROM series WHERE name = @name", new { name }) > 0;

    public Task AskRetrainAsync(long id) =>
        database.ExecuteAsync("UPDATE series SET retrain_asked = 1 WHERE id = @id", new { id });

    /// <summary>
    /// Makes sure that a series whose training was dropped is tended again, unless it has been trained since.
    /// </summary>
    public Task AskRetrainIfUntrainedAsync(long id) =>
        database.ExecuteAsync("UPDATE series SET retrain_asked = 1 WHERE id = @id AND trained_at IS NULL", new { id });

    public Task MoveNextIssueAsync(SeriesRow row, Instant? next) =>
        database.ExecuteAsync(
            $"UPDATE series SET next_issue = @next WHERE {SeriesRow.IsUnchanged} AND next_issue = @NextIssue",
            new
            {
                row.Id,
                row.SettingsJson,
                row.NextIssue,
                next = next?.ToUnixTimeSeconds(),
            }
        );

    /// <summary>Records that the row's version has been dealt with. Changes since then stay waiting.</summary>
    public Task MarkHandledAsync(SeriesRow row, string? trouble) =>
        database.ExecuteAsync(
            $"""
            UPDATE series SET handled_version = @Version, trouble = @trouble,
                changed_from = CASE WHEN version = @Version THEN NULL ELSE changed_from END
            WHERE {SeriesRow.IsUnchanged} AND handled_version <= @Version
            """,
            new
            {
                row.Id,
                row.SettingsJson,
                row.Version,
                trouble,
            }
        );

    /// <summary>Stores how a training ended together with its model, which calls for a new forecast.</summary>
    /// <param name="row">The series, with the settings that it was trained for.</param>
    /// <param name="intervals">How long its history was.</param>
    /// <param name="note">How it ended.</param>
    /// <param name="model">The one that takes over, if any.</param>
    /// <returns>False if nothing was stored, since the series is gone or has other settings.</returns>
    public Task<bool> MarkTrainedAsync(SeriesRow row, int intervals, string note, FittedModel? model = null)
    {
        Instant now = clock.GetCurrentInstant();
        Func<DbTransaction, Task<int>>? save = model is null ? null : ModelStore.Saving(row, new(model, now));
        return database.WriteAsync(async transaction =>
        {
            int marked = await transaction.ExecuteAsync(
                $"""
                UPDATE series SET trained_at = @now, trained_on = @intervals, training_note = @note, retrain_asked = 0,
                    version = version + @step
                WHERE {SeriesRow.IsUnchanged}
                """,
                new
                {
                    row.Id,
                    row.SettingsJson,
                    intervals,
                    note,
                    step = model is null ? 0 : 1,
                    now = now.ToUnixTimeSeconds(),
                }
            );
            if (marked > 0 && save is not null)
                await save(transaction);
            return marked > 0;
        });
    }
}
