// Search for a static site. It folds and ranks as the server's does, in src/registry/search/.

/**
 * @typedef {{field: string, text: string, language: string | null, folded: string, words?: string}} Wording
 * @typedef {{vocabulary: string, name: string, iri: string, path: string, language: string,
 *   deprecated: boolean, repeated: boolean, texts: Wording[]}} Entry
 * @typedef {Record<string, {lists: string[], translations: string[] | null, starts: string[]}>} Lists
 */

/** @type {Record<string, string>} */
const PLAINER = { ß: "ss", æ: "ae", œ: "oe", ø: "o", ł: "l", đ: "d", ı: "i", ς: "σ", "’": "'" };
/** @type {Record<string, number>} */
const WEIGHTS = { name: 0, label: 0, notation: 0, "other-label": 1, "former-label": 1, definition: 8 };

/** @type {Promise<[Entry[], Lists]> | undefined} */
let index;

/** @param {string} text */
function fold(text) {
  const bare = text.normalize("NFKD").toLowerCase().replace(/[\u0300-\u036f\u05b0-\u05bd\u064b-\u0655]/g, "");
  return bare.replace(/[ßæœøłđıς’]/g, (letter) => PLAINER[letter]).trim();
}

/** @param {URL} site */
async function load(site) {
  const files = ["search", "search-lists"].map(async (name) => (await fetch(new URL(`static/${name}.json`, site))).json());
  const loaded = /** @type {[Entry[], Lists]} */ (await Promise.all(files));
  for (const wording of loaded[0].flatMap((entry) => entry.texts)) wording.folded = fold(wording.words ?? wording.text);
  return loaded;
}

/**
 * Returns the names that an IRI, a CURIE or an OBO id can stand for.
 * @param {string} typed
 * @param {string[]} starts
 */
function names(typed, starts) {
  const query = typed.replace(/^<+|>+$/g, "");
  if (!/[:_/]/.test(query)) return [];
  return [query, query.replace(":", "_"), query.replace(":", "_").toUpperCase()]
    .flatMap((form) => starts.filter((start) => form.toLowerCase().startsWith(start)).map((start) => form.slice(start.length)))
    .filter((name) => name !== query);
}

/**
 * Lower is better, and infinite is no match.
 * @param {Wording} wording
 * @param {string[]} words
 */
function rank({ field, folded }, words) {
  if (!words.every((word) => folded.includes(word))) return Infinity;
  const phrase = words.join(" ");
  const before = folded.split(phrase).slice(0, -1);
  const startsAWord = before.some((text) => !/[\p{L}\p{N}]$/u.test(text));
  const closeness = folded === phrase ? 0 : folded.startsWith(phrase) ? 2 : startsAWord ? 4 : 6;
  return (WEIGHTS[field] + closeness) * 1e6 + folded.length;
}

/**
 * @param {string} tag
 * @param {object} properties
 * @param {(Node | string)[]} children
 */
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/**
 * Returns the language and the script of a tag, which may be malformed.
 * @param {string | null} tag
 * @returns {{language?: string, script?: string}}
 */
function locale(tag) {
  try {
    return new Intl.Locale(tag ?? "").maximize();
  } catch {
    return {};
  }
}

/**
 * @param {URL} site
 * @param {Entry} entry
 * @param {string | null} chosen The language that the reader chose with the switcher.
 * @param {Lists} lists
 */
function hit(site, entry, chosen, lists) {
  const languages = [...(chosen ? [chosen] : []), ...navigator.languages, entry.language].map(locale);
  const file = chosen && lists[entry.vocabulary].translations?.includes(chosen) ? `index.${chosen}.html` : "";
  /** @param {string} field */
  const best = (field) => {
    const texts = entry.texts.filter((wording) => wording.field === field);
    const inLanguage = languages.flatMap(({ language, script }) => {
      const same = texts.filter((wording) => locale(wording.language).language === language);
      return [...same.filter((wording) => locale(wording.language).script === script), ...same];
    });
    const wording = inLanguage[0] ?? texts[0];
    return wording && element("bdi", { lang: wording.language ?? "" }, wording.words ?? wording.text);
  };
  const link = element("a", { href: new URL(entry.path + file, site).href }, best("label") ?? entry.name);
  const item = element("li", {}, link, " ", element("span", { className: "iri" }, `${entry.vocabulary}:${entry.name}`));
  if (entry.deprecated) item.append(" ", element("span", { className: "status deprecated" }, "deprecated"));
  const definition = best("definition");
  if (definition) item.append(element("p", { className: "clipped" }, definition));
  return item;
}

/**
 * Returns the entries that match, the best first.
 * @param {[Entry[], Lists]} index
 * @param {string} query
 * @param {string | null} vocabulary
 */
function matches([entries, lists], query, vocabulary) {
  const words = fold(query).split(/\s+/).slice(0, 20);
  const named = new Map(Object.entries(lists).map(([name, { starts }]) => [name, names(query, starts)]));
  return entries
    .filter((entry) => (vocabulary ? lists[vocabulary]?.lists.includes(entry.vocabulary) : !entry.repeated))
    .map((entry) => {
      const isNamed = named.get(entry.vocabulary)?.includes(entry.name);
      return { entry, rank: isNamed ? 0 : Math.min(...entry.texts.map((wording) => rank(wording, words))) };
    })
    .filter((match) => match.rank < Infinity)
    .sort((a, b) => Number(a.entry.deprecated) - Number(b.entry.deprecated) || a.rank - b.rank)
    .map((match) => match.entry);
}

/**
 * @param {URL} site
 * @param {URL} url The address of the search page, with the search as its parameters.
 */
export async function search(site, url) {
  const parameters = url.searchParams;
  const [query, vocabulary] = [(parameters.get("q") ?? "").trim(), parameters.get("vocabulary")];
  if (!fold(query)) return [];
  const loaded = await (index ??= load(site));
  const found = matches(loaded, query, vocabulary);
  const shown = found.slice(0, Number(parameters.get("limit") ?? 50));
  const count = `${found.length} ${found.length === 1 ? "term" : "terms"}`;
  const rest = found.length > shown.length ? `, of which the best ${shown.length} are shown` : "";
  const status = element("p", { className: "quiet", role: "status" }, found.length ? count + rest : "No term matches.");
  if (found.length === 0) {
    const { respellings } = await import("./spelling.js");
    const texts = loaded[0].flatMap((entry) => entry.texts).filter((wording) => wording.field !== "definition");
    const near = respellings(fold(query), texts.map((wording) => wording.folded));
    near.filter((phrase) => matches(loaded, phrase, vocabulary).length > 0).forEach((phrase, at, all) => {
      const href = new URL(`?${new URLSearchParams({ q: phrase, vocabulary: vocabulary ?? "" })}`, url).href;
      status.append(at === 0 ? " Did you mean " : " or ", element("a", { href }, phrase), at === all.length - 1 ? "?" : "");
    });
  }
  return [status, element("ol", { className: "hits" }, ...shown.map((entry) => hit(site, entry, parameters.get("lang"), loaded[1])))];
}
