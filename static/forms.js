// Conveniences for the forms that edit: terms are suggested while a link is typed, a new name is checked,
// and boxes are added without a trip to the server. The forms work without them.

import { keepTyping } from "./typing.js";

/** @typedef {{ name: string, iri: string, deprecated: boolean, label: { text: string } | null }} Hit */

let lists = 0;

/**
 * Returns the terms that some words find, each written as the box should hold it.
 * @param {HTMLInputElement} input
 */
async function suggestions(input) {
  const url = new URL(input.dataset.terms ?? "", location.href);
  url.searchParams.set("q", input.value);
  url.searchParams.set("limit", "8");
  const answer = await fetch(url, { headers: { Accept: "application/json" } });
  /** @type {Hit[]} */
  const hits = (await answer.json()).results ?? [];
  const isOwn = (/** @type {Hit} */ hit) =>
    url.searchParams.has("vocabulary") || hit.iri === input.form?.dataset.namespace + hit.name;
  const published = hits.map((hit) => ({
    text: `${hit.label?.text.trim() ?? hit.name} (${isOwn(hit) ? hit.name : hit.iri})`,
    isDeprecated: hit.deprecated,
  }));
  return [...proposedTerms(input.value).map((text) => ({ text, isDeprecated: false })), ...published];
}

/**
 * Returns the terms that the proposal adds, and that have all of some words.
 * @param {string} typed
 */
function proposedTerms(typed) {
  const fold = (/** @type {string} */ text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  const words = fold(typed).split(/\s+/).filter(Boolean);
  const terms = all("#proposed-terms option").map((option) => option.getAttribute("value") ?? "");
  return terms.filter((term) => words.length > 0 && words.every((word) => fold(term).includes(word))).slice(0, 8);
}

/**
 * Shows what speaks against a name, while it is being typed.
 * @param {HTMLInputElement} input
 */
function checkName(input) {
  let latest = 0;
  input.addEventListener("input", async () => {
    const turn = ++latest;
    await new Promise((resume) => setTimeout(resume, 300));
    if (turn !== latest || !input.form) return;
    const url = new URL(input.dataset.check ?? "", location.href);
    url.searchParams.set("name", input.value);
    url.searchParams.set("proposal", String(new FormData(input.form).get("proposal")));
    const answer = input.value.trim() ? await fetch(url).catch(() => null) : null;
    const remarks = answer?.ok ? (await answer.text()).split("\n").filter(Boolean) : [];
    const paragraph = (/** @type {string} */ textContent) =>
      Object.assign(document.createElement("p"), { className: "remark problem", textContent });
    if (turn === latest) document.getElementById("name-remarks")?.replaceChildren(...remarks.map(paragraph));
  });
}

/**
 * Makes a combobox of the box of a link.
 * @param {HTMLInputElement} input
 */
function suggestTerms(input) {
  const list = document.createElement("ul");
  Object.assign(list, { id: `terms-${++lists}`, role: "listbox", ariaLabel: "Terms", hidden: true });
  Object.assign(input, { role: "combobox", ariaAutoComplete: "list", ariaExpanded: "false" });
  input.setAttribute("aria-controls", list.id);
  input.after(list);
  let latest = 0;
  let chosen = -1;
  /** @param {HTMLElement[]} options */
  const show = (options) => {
    list.replaceChildren(...options);
    list.hidden = options.length === 0;
    input.ariaExpanded = String(!list.hidden);
    input.removeAttribute("aria-activedescendant");
    chosen = -1;
  };
  const close = () => {
    latest++;
    show([]);
  };
  /** @param {{ text: string, isDeprecated: boolean }} found @param {number} position */
  const option = ({ text, isDeprecated }, position) => {
    const item = document.createElement("li");
    Object.assign(item, { id: `${list.id}-${position}`, role: "option" });
    item.textContent = isDeprecated ? `${text}, deprecated` : text;
    // The box would lose the focus, and the list would close, before the click.
    item.addEventListener("mousedown", (event) => event.preventDefault());
    item.addEventListener("click", () => {
      input.value = text;
      input.dispatchEvent(new Event("change", { bubbles: true }));
      close();
    });
    return item;
  };
  input.addEventListener("input", async () => {
    const turn = ++latest;
    await new Promise((resume) => setTimeout(resume, 120));
    if (turn !== latest) return;
    const found = await suggestions(input).catch(() => []);
    if (turn === latest) show(found.map(option));
  });
  input.addEventListener("blur", close);
  input.addEventListener("keydown", (event) => {
    const options = [...list.querySelectorAll("li")];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step && options.length > 0) {
      chosen = (Math.max(chosen, step < 0 ? 0 : -1) + step + options.length) % options.length;
      options.forEach((item, position) => (item.ariaSelected = String(position === chosen)));
      input.setAttribute("aria-activedescendant", options[chosen].id);
    } else if (event.key === "Enter" && chosen >= 0) options[chosen].click();
    else if (event.key === "Escape") close();
    else return;
    event.preventDefault();
  });
}

/**
 * Puts a button that adds one empty box after another in the place of a field's single spare box.
 * @param {HTMLElement} field
 * @param {Map<string, () => HTMLElement>} adders gets the function that adds a box, under the field's property
 */
function offerBoxes(field, adders) {
  const spare = field.querySelector("details");
  const last = [...field.querySelectorAll(".box")].at(-1);
  if (!last) return;
  const blank = /** @type {HTMLElement} */ (last.cloneNode(true));
  const button = document.createElement("button");
  Object.assign(button, { type: "button", className: "plain small" });
  button.textContent = spare?.querySelector("summary")?.textContent ?? "Add another";
  const addBox = () => {
    const box = /** @type {HTMLElement} */ (blank.cloneNode(true));
    button.before(box);
    const text = box.querySelector('[name="text"]');
    if (text instanceof HTMLInputElement && text.dataset.terms) suggestTerms(text);
    return box;
  };
  adders.set(blank.querySelector('[name="property"]')?.getAttribute("value") ?? "", addBox);
  button.addEventListener("click", () => {
    const text = addBox().querySelector('[name="text"]');
    if (text instanceof HTMLElement) text.focus();
  });
  if (spare) spare.replaceWith(button);
  else {
    last.after(button);
    button.hidden = true;
    last.addEventListener("input", () => (button.hidden = false));
  }
}

/**
 * Lets a click on a term that may have been meant put it into its box.
 * @param {HTMLElement} candidate
 */
function offerCandidate(candidate) {
  const input = candidate.closest(".box")?.querySelector('[name="text"]');
  const button = document.createElement("button");
  Object.assign(button, { type: "button", className: "plain small", textContent: candidate.textContent });
  button.addEventListener("click", () => {
    if (!(input instanceof HTMLInputElement)) return;
    input.value = button.textContent ?? "";
    input.dispatchEvent(new Event("change", { bubbles: true }));
    input.focus();
  });
  candidate.replaceWith(button);
}

/** @param {string} selector */
const all = (selector) => [...document.querySelectorAll(selector)].filter((found) => found instanceof HTMLElement);

export function improveForms() {
  // The browser would put text back by the order of the boxes, which this script changes.
  for (const control of all("#term-form :is(input, textarea), [data-terms]")) control.setAttribute("autocomplete", "off");
  /** @type {Map<string, () => HTMLElement>} */
  const adders = new Map();
  all("[data-field]").forEach((field) => offerBoxes(field, adders));
  all("[data-check]").filter((input) => input instanceof HTMLInputElement).forEach(checkName);
  all("[data-candidate]").forEach(offerCandidate);
  all("[data-terms]").filter((input) => input instanceof HTMLInputElement).forEach(suggestTerms);
  document.getElementById("more-boxes")?.remove();
  const form = document.getElementById("term-form");
  if (form instanceof HTMLFormElement) keepTyping(form, adders);
  all('[aria-invalid="true"]')[0]?.focus();
}
