// The SPARQL console's editor. The text area stays the real control: its own text is made
// invisible, and a coloured copy lies behind it.

import { completions } from "./completion.js";
import { say } from "./words.js";

const TOKEN = new RegExp(
  [
    String.raw`(?<comment>#.*)`,
    String.raw`(?<string>"""[^]*?"""|'''[^]*?'''|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*')`,
    String.raw`(?<variable>[?$][\p{L}\p{N}_]+)`,
    String.raw`(?<name><[^\s<>"{}|]*>|(?:\p{L}[\p{L}\p{N}_-]*)?:(?:[\p{L}\p{N}_.-]*[\p{L}\p{N}_-])?)`,
    String.raw`(?<keyword>\p{L}[\p{L}\p{N}_]*)`,
    String.raw`\s+|[^]`,
  ].join("|"),
  "gu",
);

/**
 * Splits a query into tokens, each with its kind and the offset at which it starts.
 * @param {string} text
 */
function tokens(text) {
  return [...text.matchAll(TOKEN)].map((match) => ({
    kind: Object.entries(match.groups ?? {}).find(([, found]) => found)?.[0] ?? "",
    text: match[0],
    start: match.index,
  }));
}

/**
 * Returns the offset of the syntax error that the server has found, or -1.
 * @param {DOMStringMap} place
 * @param {string} text
 */
function faultOffset({ line, column }, text) {
  if (!line) return -1;
  const lines = text.split("\n").slice(0, Number(line));
  const last = Array.from(lines.pop() ?? "").slice(0, Number(column) - 1);
  return [...lines, last.join("")].join("\n").length;
}

/** @param {HTMLElement} editor */
export function startEditor(editor) {
  const field = /** @type {HTMLTextAreaElement} */ (editor.querySelector("textarea"));
  const copy = Object.assign(document.createElement("pre"), { ariaHidden: "true", inert: true });
  const menu = Object.assign(document.createElement("ul"), { id: "completions", role: "listbox", ariaLabel: say("script-completions"), hidden: true });
  const status = Object.assign(document.createElement("span"), { role: "status" });
  field.before(copy);
  editor.append(menu, status);
  Object.assign(field, { ariaAutoComplete: "list" }).setAttribute("aria-controls", menu.id);
  let fault = faultOffset(editor.dataset, field.value);
  let [start, chosen, turn] = [0, 0, 0];

  const colour = () => {
    const spans = tokens(`${field.value}\n`).map(({ kind, text, start: from }) => {
      const tag = from <= fault && fault <= from + text.length && text.trim() ? "mark" : "span";
      return Object.assign(document.createElement(tag), { className: kind, textContent: text });
    });
    copy.replaceChildren(...spans);
    copy.scrollTop = field.scrollTop;
  };
  const close = () => {
    turn++;
    menu.hidden = true;
    status.textContent = "";
    field.removeAttribute("aria-activedescendant");
  };
  /** @param {number} at */
  const choose = (at) => {
    chosen = (at + menu.children.length) % menu.children.length;
    [...menu.children].forEach((option, own) => (option.ariaSelected = String(own === chosen)));
    field.setAttribute("aria-activedescendant", menu.children[chosen].id);
  };
  const offer = async () => {
    close();
    const [own, all, caret] = [turn, tokens(field.value), field.selectionEnd];
    const at = all.findIndex((token) => token.start + token.text.length === caret);
    if (at < 0) return;
    const found = await completions(editor, field.value, all[at]);
    if (own !== turn || found.length === 0) return;
    start = all[at].start;
    menu.replaceChildren(
      ...found.map(({ text, note }, number) => {
        const option = Object.assign(document.createElement("li"), { role: "option", id: `completion-${number}` });
        option.append(Object.assign(document.createElement("code"), { textContent: text }), " ");
        option.append(Object.assign(document.createElement("small"), { textContent: note }));
        return option;
      }),
    );
    menu.hidden = false;
    const [token, frame] = [copy.children[at], editor].map((element) => element.getBoundingClientRect());
    menu.style.top = `${token.bottom - frame.top + 2}px`;
    menu.style.left = `${Math.max(0, Math.min(token.left - frame.left, frame.width - menu.offsetWidth))}px`;
    status.textContent = say("script-completions-counted", { count: found.length });
    choose(0);
  };
  /** @param {Element | null} option */
  const take = (option) => {
    const text = option?.querySelector("code")?.textContent;
    if (!text) return;
    field.setSelectionRange(start, field.selectionEnd);
    // Unlike setting the value, this can be undone.
    if (!document.execCommand("insertText", false, text)) field.setRangeText(text, start, field.selectionEnd, "end");
    colour();
    if (!text.endsWith(":")) close();
  };

  field.addEventListener("input", () => {
    fault = -1;
    colour();
    void offer();
  });
  field.addEventListener("scroll", () => (copy.scrollTop = field.scrollTop));
  field.addEventListener("blur", close);
  field.addEventListener("click", close);
  field.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) field.form?.requestSubmit();
    else if (menu.hidden || event.isComposing) return;
    else if (event.key === "ArrowDown" || event.key === "ArrowUp") choose(chosen + (event.key === "ArrowUp" ? -1 : 1));
    else if (event.key === "Enter" || event.key === "Tab") take(menu.children[chosen]);
    else return void (["Escape", "ArrowLeft", "ArrowRight", "Home", "End"].includes(event.key) && close());
    event.preventDefault();
  });
  menu.addEventListener("mousedown", (event) => {
    event.preventDefault();
    take(/** @type {Element} */ (event.target).closest("li"));
  });
  colour();
  if (fault >= 0) {
    field.setSelectionRange(fault, fault);
    field.focus();
  }
}
