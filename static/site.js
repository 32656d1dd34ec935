// Conveniences only: but for a static site's search, every page works without them.

import { keepLanguage, keepTypingOnSwitch } from "./language.js";

/**
 * Returns one of the page's own messages. They are loaded when the first is needed.
 * @param {string} id
 */
const say = async (id) => (await import("./words.js")).say(id);

/** @param {HTMLButtonElement} button */
function offerToCopy(button) {
  const source = document.getElementById(button.dataset.copy ?? "");
  if (!source || !navigator.clipboard) return;
  const label = button.textContent;
  button.hidden = false;
  button.addEventListener("click", async () => {
    const copying = navigator.clipboard.writeText(source.textContent ?? "");
    button.textContent = await say(await copying.then(() => "script-copied", () => "script-not-copied"));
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
  /** @param {string | null} page */
  const show = async (page) => {
    const turn = ++latest;
    await new Promise((resume) => setTimeout(resume, 120));
    if (turn !== latest) return;
    const url = new URL(form.action);
    if (page) url.searchParams.set("page", page);
    for (const [name, value] of new FormData(form)) url.searchParams.set(name, String(value));
    if (form.dataset.limit) url.searchParams.set("limit", form.dataset.limit);
    else history.replaceState(null, "", url);
    const found = await results(form, url).catch(async () => [await say("script-search-failed").catch(() => "…")]);
    if (turn === latest) target.replaceChildren(...found);
  };
  form.addEventListener("input", () => show(null));
  if (form.dataset.site && !form.dataset.limit) {
    for (const [name, value] of new URLSearchParams(location.search)) {
      const field = form.elements.namedItem(name);
      if (field && "value" in field) field.value = value;
    }
    void show(new URLSearchParams(location.search).get("page"));
  }
  // Safari does not focus a clicked link, and the suggestions would vanish under the pointer.
  if (form.dataset.limit) target.addEventListener("mousedown", (event) => event.preventDefault());
  form.addEventListener("keydown", (event) => moveAmongHits(event, form, target));
  if (!form.contains(target)) target.addEventListener("keydown", (event) => moveAmongHits(event, form, target));
}

/**
 * Lets the arrow keys go from the search box through its results, and Escape go back.
 * @param {KeyboardEvent} event
 * @param {HTMLFormElement} form
 * @param {HTMLElement} results
 */
function moveAmongHits(event, form, results) {
  const box = /** @type {HTMLElement} */ (form.elements.namedItem("q"));
  const stops = [box, .../** @type {NodeListOf<HTMLElement>} */ (results.querySelectorAll(".hits a, [role=status] a"))];
  const at = stops.indexOf(/** @type {HTMLElement} */ (event.target));
  const next = { ArrowDown: at + 1, ArrowUp: at - 1, Escape: at > 0 ? 0 : -1 }[event.key];
  if (at < 0 || next === undefined || !stops[next] || event.isComposing) return;
  event.preventDefault();
  stops[next].focus();
}

/** @param {HTMLDetailsElement} menu */
function closeOnEscape(menu) {
  menu.addEventListener("keydown", ({ key }) => {
    if (key !== "Escape") return;
    menu.open = false;
    menu.querySelector("summary")?.focus();
  });
}

const switcher = document.querySelector(".switcher");
if (switcher instanceof HTMLDetailsElement) closeOnEscape(switcher);
keepLanguage();
try {
  keepTypingOnSwitch();
} catch {
  // A browser that blocks storage still gets everything else.
}
document.querySelectorAll("button").forEach(offerToCopy);
document.querySelectorAll("form").forEach(searchAsTyped);

const tree = document.getElementById("tree");
if (tree) void import("./tree.js").then(({ growTree }) => growTree(tree));
const editor = document.getElementById("editor");
if (editor) void import("./console.js").then(({ startEditor }) => startEditor(editor));
if (document.querySelector("[data-terms], #term-form")) void import("./forms.js").then(({ improveForms }) => improveForms());
// A term's form keeps what is typed, so it needs no guard.
const writingForms = [...document.forms].filter((form) => form.matches(":has([name=page-id]):not(#term-form)"));
if (writingForms.length > 0) void import("./unsaved.js").then(({ guardTyping }) => guardTyping(writingForms));
