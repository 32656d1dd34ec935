// Keeps the reader's language from page to page, and what they typed from language to language.

const TYPED = "typed-before-switching";

/**
 * Returns the link to the copy in a language, or else to one that has its language and script, as `pt` has for `pt-BR`.
 * @param {HTMLAnchorElement[]} choices
 * @param {string} wanted
 */
function closest(choices, wanted) {
  const languageAndScript = (/** @type {string} */ tag) => {
    try {
      const { language, script } = new Intl.Locale(tag).maximize();
      return `${language}-${script}`;
    } catch {
      return tag;
    }
  };
  const related = choices.filter((choice) => languageAndScript(choice.hreflang) === languageAndScript(wanted));
  return (
    choices.find((choice) => choice.hreflang === wanted.toLowerCase()) ??
    related.sort((a, b) => a.hreflang.length - b.hreflang.length)[0]
  );
}

/**
 * A static site has no server to read `?lang=`. A page that has another copy in that language goes there, and any
 * other passes the language on in its links and its search.
 */
export function keepLanguage() {
  const root = document.querySelector("form[data-site]")?.getAttribute("data-site");
  const language = new URLSearchParams(location.search).get("lang");
  if (!root || !language) return;
  const choices = /** @type {HTMLAnchorElement[]} */ ([...document.querySelectorAll(".switcher a")]);
  const copy = closest(choices, language);
  if (copy && !copy.hasAttribute("aria-current")) {
    location.replace(copy.pathname + location.search + location.hash);
    return;
  }
  const site = new URL(root, location.href).href;
  for (const link of document.querySelectorAll("a[href]:not(.switcher a, [href^='#'])")) {
    const url = new URL(link.getAttribute("href") ?? "", location.href);
    if (!url.href.startsWith(site) || !url.pathname.endsWith("/")) continue;
    url.searchParams.set("lang", language);
    link.setAttribute("href", url.href);
  }
  for (const form of document.querySelectorAll("form[data-site]:not(:has([name=lang]))")) {
    form.append(Object.assign(document.createElement("input"), { type: "hidden", name: "lang", value: language }));
  }
}

/** Carries a search or a query that has been typed over to the page in the other language. */
export function keepTypingOnSwitch() {
  const boxes = /** @type {HTMLInputElement[]} */ ([...document.querySelectorAll("input[type=search], #query")]);
  const typed = sessionStorage.getItem(TYPED);
  sessionStorage.removeItem(TYPED);
  /** @type {string[]} */
  const texts = JSON.parse(typed ?? "[]");
  if (texts.length === boxes.length) boxes.forEach((box, at) => (box.value = texts[at]));

  document.querySelector(".switcher")?.addEventListener("click", ({ target }) => {
    if (!(target instanceof HTMLAnchorElement)) return;
    sessionStorage.setItem(TYPED, JSON.stringify(boxes.map((box) => box.value)));
    // The search page writes each search into its own address, which the link does not have yet.
    const parameters = new URLSearchParams(location.search);
    if (new URLSearchParams(target.search).has("lang")) parameters.set("lang", target.hreflang);
    else parameters.delete("lang");
    target.search = String(parameters);
  });
}
