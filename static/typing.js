// Keeps what is typed into a term's form, and puts it back when the user returns to that page.
//
// Each text is kept with the property and the value that it belongs to, so it can only ever come back
// into its own box. It is kept in the tab's session storage, for this one entry of the tab's history.

/** @typedef {HTMLInputElement | HTMLTextAreaElement} Control */
/** @typedef {{ property: string, value: string, text: string, language: string }} Box */
/** @typedef {{ boxes: Box[], fields: Record<string, string | boolean> }} Typing */

const PARTS = /** @type {const} */ (["property", "value", "text", "language"]);

/** @param {Element} box @param {string} name */
const control = (box, name) => /** @type {Control} */ (box.querySelector(`[name="${name}"]`));

/** @param {HTMLFormElement} form */
const boxesOf = (form) => [...form.querySelectorAll(".box")].filter((box) => control(box, "property"));

/** @param {Element} box */
const read = (box) => /** @type {Box} */ (Object.fromEntries(PARTS.map((name) => [name, control(box, name).value])));

/** @param {Control} field */
const isEdited = (field) =>
  field instanceof HTMLInputElement && field.type === "checkbox"
    ? field.checked !== field.defaultChecked
    : field.value !== field.defaultValue;

/**
 * Returns the fields that are no part of a value's box, such as the reason.
 * @param {HTMLFormElement} form
 */
function otherFields(form) {
  const controls = /** @type {Control[]} */ ([...form.querySelectorAll("input:not([type=hidden]), textarea")]);
  return controls.filter((field) => !PARTS.some((name) => name === field.name));
}

/**
 * @param {HTMLFormElement} form
 * @param {WeakSet<Element>} restored the boxes whose text has been put back
 * @returns {Typing}
 */
function typing(form, restored) {
  const isTyped = (/** @type {Element} */ box) =>
    restored.has(box) || isEdited(control(box, "text")) || isEdited(control(box, "language"));
  const state = (/** @type {Control} */ field) =>
    field instanceof HTMLInputElement && field.type === "checkbox" ? field.checked : field.value;
  return {
    boxes: boxesOf(form).filter(isTyped).map(read),
    fields: Object.fromEntries(otherFields(form).filter(isEdited).map((field) => [field.name, state(field)])),
  };
}

/**
 * Puts one text back, and returns its box. Returns nothing if the form has that text already, because it
 * has been saved meanwhile.
 * @param {HTMLFormElement} form
 * @param {Box} typed
 * @param {(() => HTMLElement) | undefined} addBox
 */
function restoreBox(form, typed, addBox) {
  const own = boxesOf(form).filter((box) => read(box).property === typed.property);
  const original = own.find((box) => typed.value && read(box).value === typed.value);
  const hasIt = (/** @type {Element} */ box) =>
    read(box).text.trim() === typed.text.trim() && read(box).language === typed.language.trim();
  const prefilled = own.find((box) => !typed.value && !read(box).value && !isEdited(control(box, "text")));
  if (!original && (own.some((box) => read(box).text && hasIt(box)) || !(typed.text.trim() || prefilled))) return undefined;
  const box = original ?? prefilled ?? addBox?.();
  if (!box) return undefined;
  for (const name of PARTS) control(box, name).value = typed[name];
  box.dispatchEvent(new Event("input"));
  return box;
}

/**
 * @param {HTMLFormElement} form
 * @param {Map<string, () => HTMLElement>} adders the function that adds a box, for each property
 */
export function keepTyping(form, adders) {
  if (!history.state?.typing) history.replaceState({ typing: `typing-${Date.now()}-${Math.random()}` }, "");
  const key = history.state.typing;
  /** @type {WeakSet<Element>} */
  const restored = new WeakSet();
  /** @type {Typing} */
  const earlier = JSON.parse(sessionStorage.getItem(key) ?? '{"boxes": [], "fields": {}}');
  for (const typed of earlier.boxes) {
    const box = restoreBox(form, typed, adders.get(typed.property));
    if (box) restored.add(box);
  }
  for (const field of otherFields(form).filter((other) => other.name in earlier.fields)) {
    const state = earlier.fields[field.name];
    Object.assign(field, typeof state === "boolean" ? { checked: state } : { value: state });
    field.closest("details")?.setAttribute("open", "");
  }
  const keep = () => sessionStorage.setItem(key, JSON.stringify(typing(form, restored)));
  form.addEventListener("input", keep);
  form.addEventListener("change", keep);
}
