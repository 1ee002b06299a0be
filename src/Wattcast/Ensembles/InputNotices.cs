using Wattcast.Series;

namespace Wattcast.Ensembles;

/// <summary>What is said when a model does without an input, or makes do with a part of one.</summary>
internal static class InputNotices
{
    public static Notice HolidaysEnd { get; } =
        new(
            NoticeKind.Input,
            "holidays_end",
            "The holiday column does not cover the horizon, so those days are taken to be no holidays."
        );

    public static Notice Ignored(string model, string[] inputs) =>
        new(
            NoticeKind.Input,
            "inputs_ignored",
            $"The model {model} does not use {string.Join(", ", inputs)}.",
            [("model", model), ("inputs", inputs)]
        );

    public static Notice Sparse(string input, bool isLate) =>
        new(
            NoticeKind.Input,
            isLate ? "input_issued_too_late" : "input_sparse",
            isLate
                ? $"No forecast of {input} had been issued for most of the history, so it is not used. "
                    + "Add older forecasts, or drop the issued column."
                : $"The input {input} is missing for most of the history, so it is not used.",
            [("input", input)],
            isWarning: true
        );

    public static Notice NotOverHorizon(string[] missing, string[] unused) =>
        new(
            NoticeKind.Input,
            "inputs_end",
            $"There is no {string.Join(", ", missing)} for the horizon, "
                + $"so the model and its bands do without {string.Join(", ", unused)}. "
                + "For a better forecast, add rows after the last reading that carry the expected values.",
            [("missing", missing), ("unused", unused)]
        );

    public static Notice Estimated(string input) =>
        new(
            NoticeKind.Input,
            "input_estimated",
            $"The input {input} is missing for part of the horizon, and was estimated from the values around.",
            [("input", input)],
            isWarning: true
        );
}
