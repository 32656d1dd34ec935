// Asks before a page is left with text that was typed into a form and not sent, as when another form's button is pressed.

/** @param {HTMLFormElement[]} forms */
export function guardTyping(forms) {
  /** @type {Set<HTMLFormElement>} */
  const unsent = new Set();
  /** @type {HTMLFormElement | undefined} */
  let sending;
  for (const form of forms) {
    form.addEventListener("input", ({ target }) => {
      if (target instanceof HTMLElement && target.matches("textarea, input:not([type]), [type=url]")) unsent.add(form);
    });
    form.addEventListener("submit", () => (sending = form));
  }
  addEventListener("beforeunload", (event) => {
    if ([...unsent].some((form) => form !== sending)) event.preventDefault();
    sending = undefined;
  });
  addEventListener("pagehide", () => unsent.clear());
}
