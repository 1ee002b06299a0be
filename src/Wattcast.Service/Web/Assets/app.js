// What the pages do without being loaded again: send a file, and watch for a forecast.
(() => {
  "use strict";
  const find = selector => document.querySelector(selector);

  // The service says what was done only once, and the page may load again before that has been read.
  function reload() {
    history.replaceState({ done: find(".message.done")?.textContent }, "");
    location.reload();
  }

  function repeatMessage() {
    const textContent = history.state?.done;
    if (!textContent) return;
    find("main").prepend(Object.assign(document.createElement("p"), { className: "message done", textContent }));
    history.replaceState(null, "");
  }

  function watch(element) {
    // A reload would cancel a link that is being followed. A download looks the same, so it only waits.
    let leftAt = -Infinity;
    addEventListener("beforeunload", () => leftAt = performance.now());
    const look = async () => {
      const answer = await fetch(element.dataset.watch).catch(() => null);
      const gone = answer?.status === 401 || answer?.status === 404;
      const now = answer?.ok ? await answer.json().catch(() => null) : null;
      const changed = gone || (now && now.stage !== element.dataset.stage);
      if (typeof now?.progress === "number") element.querySelector("progress").value = now.progress;
      if (changed && performance.now() - leftAt > 10e3) reload(); else setTimeout(look, 1000);
    };
    setTimeout(look, 500);
  }

  // The page keeps the file and sends it with every step, so that any node can answer.
  function upload(form) {
    const input = form.elements.file, preview = find("#preview"), error = find("#upload-error"), progress = find("#progress");
    const bar = progress.querySelector("progress"), status = progress.querySelector("span"), typed = new Map();
    let request;

    function fail(message) {
      Object.assign(error, { textContent: message, hidden: false }).focus();
    }

    function failureOf({ status, responseText }) {
      if (status === 401) return "You are signed out. Load this page again to sign in.";
      if (status === 429) return "The service is busy. Try again in a moment.";
      return new DOMParser().parseFromString(responseText, "text/html").querySelector("#failure")?.textContent
        ?? (status ? `The service answered with error ${status}. Try again.` : "The file could not be sent. Check the connection, and choose it again.");
    }

    function send(step, doing, done) {
      const file = input.files[0], limit = Number(form.dataset.limit) || Infinity, address = new URL(location);
      request?.abort();
      if (file.size > limit)
        return fail(`The file is larger than the limit of ${Math.floor(limit / 1e6)} MB. Split it, and add the parts one by one.`);
      address.searchParams.set("handler", step);
      const sent = request = new XMLHttpRequest(), confirm = find("#confirm") ?? {};
      [error.hidden, progress.hidden, confirm.disabled, status.textContent] = [true, false, true, `Sending ${file.name}…`];
      progress.scrollIntoView({ block: "nearest" });
      sent.upload.onprogress = event => bar.value = event.loaded / event.total;
      sent.upload.onload = () => { bar.removeAttribute("value"); status.textContent = doing; };
      sent.onloadend = () => [progress.hidden, confirm.disabled] = [true, false];
      sent.onload = sent.onerror = () => {
        const answer = sent.status === 200 && sent.getResponseHeader("Content-Type").includes("json") ? JSON.parse(sent.responseText) : null;
        if (sent.status === 200 && !answer?.error) return done(answer ?? sent.responseText);
        if (answer?.asks) find("#choices").open = true;
        fail(answer?.error ?? failureOf(sent));
      };
      sent.open("POST", address);
      sent.send(new FormData(form));
    }

    function read() {
      if (input.files.length === 0) return;
      find("#file-name").textContent = input.files[0].name;
      preview.replaceChildren();
      send("preview", "Reading the file…", html => {
        preview.innerHTML = html;
        for (const box of preview.querySelectorAll("input")) box.value = typed.get(box.name) ?? box.value;
        window.Wattcast?.draw();
      });
    }

    if (form.elements.zone && !form.elements.zone.value) form.elements.zone.value = Intl.DateTimeFormat().resolvedOptions().timeZone ?? "";
    form.addEventListener("change", ({ target }) => preview.contains(target) ? typed.set(target.name, target.value) : read());
    form.addEventListener("submit", event => {
      event.preventDefault();
      if (find("#confirm")) send("store", "Storing the readings…", answer => location.assign(answer.next));
    });
    addEventListener("dragover", event => { event.preventDefault(); form.classList.add("dragging"); });
    addEventListener("dragleave", () => form.classList.remove("dragging"));
    addEventListener("drop", event => {
      event.preventDefault();
      form.classList.remove("dragging");
      const { files } = event.dataTransfer;
      if (files.length > 1) fail("Drop one file at a time.");
      if (files.length === 1) { input.files = files; read(); }
    });
    read();
  }

  repeatMessage();
  document.querySelectorAll("[data-watch]").forEach(watch);
  document.querySelectorAll("#upload").forEach(upload);
})();
