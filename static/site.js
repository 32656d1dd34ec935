// Conveniences only: but for a static site's search, every page works without them.

/** @param {HTMLButtonElement} button */
function offerToCopy(button) {
  const source = document.getElementById(button.dataset.copy ?? "");
  if (!source || !navigator.clipboard) return;
  const label = button.textContent;
  button.hidden = false;
  button.addEventListener("click", async () => {
    const copying = navigator.clipboard.writeText(source.textContent ?? "");
    button.textContent = await copying.then(() => "Copied", () => "Could not copy");
    setTimeout(() => (button.textContent = label), 1500);
  });
}

/**
 * What the search page would show. A static site has no server to ask.
 * @param {HTMLFormElement} form
 * @param {URL} url
 */
async function results(form, url) {
  if (form.dataset.site) {
    const { search } = await import("./search.js");
    return search(new URL(form.dataset.site, location.href), url);
  }
  const answer = await fetch(url, { headers: { Accept: "text/html" } });
  const page = new DOMParser().parseFromString(await answer.text(), "text/html");
  return [...(page.getElementById("results")?.children ?? [])];
}

/**
 * Shows the search page's results while the reader types.
 * @param {HTMLFormElement} form
 */
function searchAsTyped(form) {
  const target = document.getElementById(form.dataset.live ?? "");
  if (!target) return;
  let latest = 0;
  const show = async () => {
    const turn = ++latest;
    await new Promise((resume) => setTimeout(resume, 120));
    if (turn !== latest) return;
    const url = new URL(form.action);
    for (const [name, value] of new FormData(form)) url.searchParams.set(name, String(value));
    if (form.dataset.limit) url.searchParams.set("limit", form.dataset.limit);
    else history.replaceState(null, "", url);
    const found = await results(form, url).catch(() => ["Search cannot be reached."]);
    if (turn === latest) target.replaceChildren(...found);
  };
  form.addEventListener("input", show);
  if (form.dataset.site && !form.dataset.limit) {
    for (const [name, value] of new URLSearchParams(location.search)) {
      const field = form.elements.namedItem(name);
      if (field && "value" in field) field.value = value;
    }
    void show();
  }
  // Safari does not focus a clicked link, and the suggestions would vanish under the pointer.
  if (form.dataset.limit) target.addEventListener("mousedown", (event) => event.preventDefault());
}

document.querySelectorAll("button").forEach(offerToCopy);
document.querySelectorAll("form").forEach(searchAsTyped);

const tree = document.getElementById("tree");
if (tree) void import("./tree.js").then(({ growTree }) => growTree(tree));
const editor = document.getElementById("editor");
if (editor) void import("./console.js").then(({ startEditor }) => startEditor(editor));
if (document.querySelector("[data-terms], #term-form")) void import("./forms.js").then(({ improveForms }) => improveForms());
