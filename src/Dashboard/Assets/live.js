// Keeps a page up to date: asks the server for it again, and swaps the parts marked data-live that have changed.
const everyMs = 10_000;
const patienceMs = 30_000;
const main = document.querySelector("main");
const connection = document.getElementById("connection");
const focusable = "a[href], button, input, select, textarea, summary, [tabindex]";

const all = (root, selector) => [...root.querySelectorAll(selector)];
const partsOf = root => all(root, "[data-live]");

// A form's token differs in every answer, and is no reason to swap it.
const contentOf = part => part.innerHTML.replace(/name="__RequestVerificationToken" value="[^"]*"/g, "");
const shown = new Map(partsOf(main).map(part => [part.id, contentOf(part)]));
const edited = new WeakSet();
main.addEventListener("input", event => edited.add(event.target.closest("[data-live]") ?? main));

function isInUse(part) {
  const selection = getSelection();
  return edited.has(part) || (!selection.isCollapsed && selection.containsNode(part, true));
}

function swap(part, next) {
  const focused = document.activeElement;
  const place = all(part, focusable).indexOf(focused);
  const open = all(part, "details").map(details => details.open);
  const scrolled = all(part, ".scroll").map(box => box.scrollLeft);
  shown.set(part.id, contentOf(next));
  part.replaceChildren(...next.childNodes);

  all(part, "details").forEach((details, index) => details.open = open[index] ?? details.open);
  all(part, ".scroll").forEach((box, index) => box.scrollLeft = scrolled[index] ?? 0);
  if (place >= 0) {
    // A link keeps the focus even if its row has moved.
    const candidates = all(part, focusable);
    const same = focused.href && candidates.find(candidate => candidate.href === focused.href);
    (same || candidates[place])?.focus({ preventScroll: true });
  }
}

function update(next) {
  const parts = partsOf(next);
  if (parts.map(part => part.id).join() !== [...shown.keys()].join()) {
    // Another layout, as when an empty server gets its first study.
    shown.clear();
    parts.forEach(part => shown.set(part.id, contentOf(part)));
    main.replaceChildren(...next.childNodes);
    return;
  }

  const changed = parts
    .filter(part => contentOf(part) !== shown.get(part.id))
    .map(part => [document.getElementById(part.id), part]);
  const free = changed.filter(([part]) => !isInUse(part));
  free.forEach(([part, fresh]) => swap(part, fresh));
  if (free.length === changed.length) {
    main.dataset.etag = next.dataset.etag ?? "";
  }
}

// Returns what to tell the user, which is nothing when all is well.
async function refresh() {
  const response = await fetch(main.dataset.source, {
    headers: main.dataset.etag ? { "If-None-Match": main.dataset.etag } : {},
    redirect: "manual",
    signal: AbortSignal.timeout(patienceMs),
  });
  if (response.type === "opaqueredirect" || response.status === 401 || response.status === 403) {
    return "Your session has ended, so this page is no longer updated. Reload it to sign in again.";
  }

  if (response.ok) {
    update(new DOMParser().parseFromString(await response.text(), "text/html").querySelector("main"));
  }

  return response.ok || response.status === 304
    ? ""
    : "The server cannot update this page, so it may be out of date. Trying again.";
}

let busy = false;
async function tick() {
  if (document.hidden || busy) {
    return;
  }

  busy = true;
  const message = await refresh().catch(() => "The server cannot be reached, so this page may be out of date. Trying again.");
  busy = false;
  if (connection.textContent !== message) {
    connection.textContent = message;
  }
}

setInterval(tick, everyMs);
document.addEventListener("visibilitychange", tick);
