// The tree beside a term's page. The page brings the path to its term, and the rest is loaded a
// piece at a time. The keys are those of the "tree view" pattern of WAI-ARIA.

import { say } from "./words.js";

const ITEM = "[role=treeitem]";
let groups = 0;

/**
 * Returns the list that holds an item's children, and makes it if there is none yet.
 * @param {HTMLElement} item
 */
function groupOf(item) {
  const group = item.nextElementSibling ?? document.createElement("ul");
  item.after(group);
  group.role = "group";
  group.id ||= `tree-group-${++groups}`;
  item.setAttribute("aria-owns", group.id);
  return group;
}

/**
 * Makes a link an item of the tree.
 * @param {HTMLAnchorElement} link
 */
function prepare(link) {
  Object.assign(link, { role: "treeitem", tabIndex: -1 });
  link.parentElement?.setAttribute("role", "none");
  if (!link.dataset.children) return;
  link.prepend(Object.assign(document.createElement("span"), { className: "toggle" }));
  link.ariaExpanded = String(Boolean(link.nextElementSibling));
  if (link.nextElementSibling) groupOf(link);
}

/**
 * Makes the item that loads a piece when it is chosen.
 * @param {string} href
 * @param {string} text
 */
function moreItem(href, text) {
  const [row, link] = [document.createElement("li"), document.createElement("a")];
  row.append(Object.assign(link, { href, textContent: text, className: "more" }));
  prepare(link);
  return row;
}

/**
 * Adds a piece to a list. A term that the list already has keeps its branch. If it belongs to a
 * later piece, it stays at the end until that is loaded.
 * @param {Element} list
 * @param {string} address
 * @param {number} further How many more pieces may be loaded to reach such a term.
 */
async function load(list, address, further = 4) {
  const url = new URL(address, location.href);
  const answer = await fetch(url, { headers: { Accept: "text/html" } }).catch(() => null);
  const text = answer?.ok ? await answer.text() : "";
  const piece = new DOMParser().parseFromString(text, "text/html");
  /** @param {Element} link @param {string} name */
  const absolute = (link, name) => new URL(link.getAttribute(name) ?? "", url).href;
  const known = new Map([...list.children].map((row) => [row.querySelector("a")?.href, row]));
  const more = list.querySelector(":scope > li > .more")?.parentElement;
  const rows = [...piece.querySelectorAll("#piece > li")].map((row) => {
    const link = /** @type {HTMLAnchorElement} */ (row.firstElementChild);
    link.href = absolute(link, "href");
    if (link.dataset.children) link.dataset.children = absolute(link, "data-children");
    prepare(link);
    return known.get(link.href) ?? row;
  });
  const next = piece.querySelector("a[rel=next]");
  const rest = next ? [moreItem(absolute(next, "href"), say("script-more"))] : [];
  if (!answer?.ok) rest.push(moreItem(url.href, say("script-not-loaded")));
  const focused = document.activeElement;
  if (more) more.replaceWith(...rows, ...rest);
  else list.prepend(...rows, ...rest);
  // Moving an item takes the focus from it.
  if (focused instanceof HTMLElement && focused.matches(ITEM) && focused !== document.activeElement) {
    (focused.isConnected ? focused : [...rows, ...rest][0]?.querySelector("a"))?.focus();
  }
  if (next && further > 0 && rest[0].nextElementSibling) await load(list, absolute(next, "href"), further - 1);
}

/**
 * @param {HTMLElement} item
 * @param {boolean} isOpen
 */
async function setOpen(item, isOpen) {
  const address = item.dataset.children;
  if (item.ariaExpanded === null) return;
  item.ariaExpanded = String(isOpen);
  if (!isOpen || !address) return;
  delete item.dataset.children;
  await load(groupOf(item), address);
}

/**
 * Returns the item that a key moves to, after opening or closing what the key should.
 * @param {HTMLElement} tree
 * @param {HTMLElement} item
 * @param {string} key
 * @returns {Element | null | undefined}
 */
function afterKey(tree, item, key) {
  const shown = [...tree.querySelectorAll(ITEM)].filter((other) => other.getClientRects().length > 0);
  const at = shown.indexOf(item);
  const isOpen = item.ariaExpanded === "true";
  const [inwards, outwards] = document.dir === "rtl" ? ["ArrowLeft", "ArrowRight"] : ["ArrowRight", "ArrowLeft"];
  if (key === "ArrowDown") return shown[at + 1] ?? item;
  if (key === "ArrowUp") return shown[at - 1] ?? item;
  if (key === "Home" || key === "End") return shown.at(key === "Home" ? 0 : -1);
  if (key === inwards && isOpen) return item.nextElementSibling?.querySelector(ITEM) ?? item;
  if (key === outwards && !isOpen) return item.closest("[role=group]")?.previousElementSibling ?? item;
  if (key === "ArrowRight" || key === "ArrowLeft") {
    void setOpen(item, !isOpen);
    return item;
  }
  if (key.length > 1 || key === " ") return null;
  const following = [...shown.slice(at + 1), ...shown.slice(0, at)];
  return following.find((other) => other.querySelector("bdi:not(.notation)")?.textContent?.normalize("NFD").toLowerCase().startsWith(key.normalize("NFD").toLowerCase()));
}

/**
 * Loads the top of the tree. If that sets kinds of terms apart, the page's own branch moves into its group.
 * @param {HTMLElement} tree
 * @param {Element} top
 */
async function loadTop(tree, top) {
  const branch = top.firstElementChild;
  await load(top, tree.dataset.children ?? "");
  const group = top.querySelector(`:scope > li > [data-kind="${tree.dataset.kind}"]`);
  if (!branch || !(group instanceof HTMLElement)) return;
  const focused = document.activeElement;
  groupOf(group).append(branch);
  if (focused instanceof HTMLElement && branch.contains(focused)) focused.focus();
  await setOpen(group, true);
}

/** @param {HTMLElement} tree */
export async function growTree(tree) {
  const top = tree.querySelector("ul");
  const path = [...tree.querySelectorAll("a")];
  const current = path.at(-1);
  if (!top || !current) return;
  Object.assign(top, { role: "tree", ariaLabel: say("terms") });
  path.forEach(prepare);
  current.tabIndex = 0;
  tree.addEventListener("focusin", ({ target }) => {
    if (!(target instanceof HTMLAnchorElement)) return;
    tree.querySelectorAll("a[tabindex='0']").forEach((item) => item.setAttribute("tabindex", "-1"));
    target.tabIndex = 0;
  });
  tree.addEventListener("keydown", (event) => {
    if (!(event.target instanceof HTMLAnchorElement) || event.altKey || event.ctrlKey || event.metaKey) return;
    const next = afterKey(tree, event.target, event.key);
    if (!(next instanceof HTMLElement)) return;
    event.preventDefault();
    next.focus();
  });
  tree.addEventListener("click", (event) => {
    const target = /** @type {HTMLElement} */ (event.target);
    const [item, list] = [target.closest("a"), target.closest("ul")];
    if (!item || !list || !target.matches(".toggle, .more")) return;
    event.preventDefault();
    if (target.matches(".toggle")) void setOpen(item, item.ariaExpanded !== "true");
    else if (item.ariaBusy !== "true") {
      item.ariaBusy = "true";
      void load(list, item.href);
    }
  });
  document.querySelector(".skip [href='#hierarchy']")?.addEventListener("click", (event) => {
    event.preventDefault();
    /** @type {HTMLElement | null} */ (tree.querySelector("a[tabindex='0']"))?.focus();
  });
  const keepInView = () => {
    const offset = current.getBoundingClientRect().top - tree.getBoundingClientRect().top;
    tree.scrollTop += offset - tree.clientHeight / 3;
  };
  const pieces = [loadTop(tree, top), ...path.map((item) => setOpen(item, true))];
  await Promise.all(pieces.map((piece) => piece.then(keepInView)));
  tree.dataset.loaded = "";
}
