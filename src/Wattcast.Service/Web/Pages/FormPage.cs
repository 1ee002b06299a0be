using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.RazorPages;

namespace Wattcast.Service.Web.Pages;

/// <summary>A page whose form is either refused and shown again, or done.</summary>
internal abstract class FormPage : PageModel
{
    /// <summary>Empty unless it was refused.</summary>
    public string Error { get; private set; } = "";

    /// <summary>Null if the box was left empty.</summary>
    protected string? Typed(string name) => Request.Form[name].ToString().Trim() is { Length: > 0 } text ? text : null;

    /// <summary>Those that are not blank.</summary>
    protected string[]? TypedLines(string name) =>
        Typed(name)?.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    protected PageResult Refuse(string error)
    {
        Error = error;
        return Page();
    }

    /// <summary>Goes to a page that says the message once. A cookie carries it.</summary>
    protected IActionResult Done(string path, string message)
    {
        TempData["Done"] = message;
        return LocalRedirect(path);
    }
}
