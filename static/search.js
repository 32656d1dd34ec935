// Search for a static site. It folds and ranks as the server's does, in src/registry/search/.

import { phrase, say } from "./words.js";

/**
 * @typedef {{field: string, text: string, language: string | null, folded: string, words?: string}} Wording
 * @typedef {{vocabulary: string, name: string, iri: string, path: string, language: string,
 *   deprecated: boolean, repeated: boolean, texts: Wording[], successors?: string[], date?: string}} Entry
 * @typedef {Record<string, {lists: string[], translations: string[] | null, starts: string[]}>} Lists
 * @typedef {{site: URL, chosen: string | null, entries: Entry[], lists: Lists}} Reader `chosen` is their language.
 */

/** @type {Record<string, string>} */
const PLAINER = { ß: "ss", æ: "ae", œ: "oe", ø: "o", ł: "l", đ: "d", ı: "i", ς: "σ", "’": "'" };
/** @type {Record<string, number>} */
const WEIGHTS = { name: 0, label: 0, notation: 0, "other-label": 1, "former-label": 1, definition: 8 };

/** @type {Promise<[Entry[], Lists]> | undefined} */
let index;
/** @type {Promise<Record<string, string[]>> | undefined} */
let versions;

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
 * If a search is the IRI of a term's version, returns that term's entry with the version's date and page.
 * @param {URL} site
 * @param {Entry[]} entries
 * @param {string} typed
 */
async function versionNamed(site, entries, typed) {
  if (!/:\/\/.*\d{4}-\d\d-\d\d/.test(typed)) return [];
  versions ??= fetch(new URL("static/search-versions.json", site)).then((answer) => answer.json());
  const [vocabulary, name, date, path] = (await versions)[typed.replace(/^<+|>+$/g, "")] ?? [];
  return entries.filter((entry) => entry.vocabulary === vocabulary && entry.name === name).map((entry) => ({ ...entry, date, path }));
}

/**
 * Lower is better, and infinite is no match.
 * @param {Wording} wording
 * @param {string[]} words
 */
function rank({ field, folded }, words) {
  if (!words.every((word) => folded.includes(word))) return Infinity;
  const sought = words.join(" ");
  const before = folded.split(sought).slice(0, -1);
  const startsAWord = before.some((text) => !/[\p{L}\p{N}]$/u.test(text));
  const closeness = folded === sought ? 0 : folded.startsWith(sought) ? 2 : startsAWord ? 4 : 6;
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
 * Returns an entry's text of one kind, in the language that suits the reader best.
 * @param {Reader} reader
 * @param {Entry} entry
 * @param {string} field
 */
function bestText({ chosen }, entry, field) {
  const languages = [...(chosen ? [chosen] : []), ...navigator.languages, entry.language].map(locale);
  const texts = entry.texts.filter((wording) => wording.field === field);
  const inLanguage = languages.flatMap(({ language, script }) => {
    const same = texts.filter((wording) => locale(wording.language).language === language);
    return [...same.filter((wording) => locale(wording.language).script === script), ...same];
  });
  const wording = inLanguage[0] ?? texts[0];
  return wording && element("bdi", { lang: wording.language ?? "" }, wording.words ?? wording.text);
}

/**
 * @param {Reader} reader
 * @param {Entry} entry
 */
function linkTo(reader, entry) {
  const { site, chosen, lists } = reader;
  const url = new URL(entry.path, site);
  if (chosen && !entry.date && lists[entry.vocabulary].translations?.includes(chosen)) url.pathname += `index.${chosen}.html`;
  else if (chosen) url.searchParams.set("lang", chosen);
  return element("a", { href: url.href }, bestText(reader, entry, "label") ?? entry.name);
}

/**
 * @param {Reader} reader
 * @param {Entry} entry
 */
function hit(reader, entry) {
  const item = element("li", {}, linkTo(reader, entry), " ", element("span", { className: "iri" }, `${entry.vocabulary}:${entry.name}`));
  if (entry.date) item.append(" ", element("small", {}, say("trail-version", { day: entry.date })));
  if (entry.deprecated) item.append(" ", element("span", { className: "status deprecated" }, say("status-deprecated")));
  if (entry.successors) {
    const terms = entry.successors.flatMap((iri, at) => {
      const successor = reader.entries.find((other) => other.iri === iri && !other.repeated);
      return [at > 0 ? ", " : "", successor ? linkTo(reader, successor) : iri];
    });
    item.append(element("p", {}, ...phrase("replaced-by", { terms })));
  }
  const definition = bestText(reader, entry, "definition");
  if (definition) item.append(element("p", { className: "clipped" }, definition));
  return item;
}

/**
 * Returns the entries that match, the best first. A deprecated term comes late, unless it matches exactly.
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
      const own = named.get(entry.vocabulary)?.filter((name) => name.toLowerCase() === entry.name.toLowerCase()) ?? [];
      const best = own.length > 0 ? Number(!own.includes(entry.name)) : Math.min(...entry.texts.map((wording) => rank(wording, words)));
      return { entry, rank: best, tier: 2 * Number(best >= 2e6) + Number(entry.deprecated) };
    })
    .filter((match) => match.rank < Infinity)
    .sort((a, b) => a.tier - b.tier || a.rank - b.rank)
    .map((match) => match.entry);
}

/**
 * Returns the address of a search with one parameter changed.
 * @param {URL} url
 * @param {string} name
 * @param {string | number} value
 */
function changed(url, name, value) {
  const other = new URL(url);
  for (const dropped of ["limit", "page"]) other.searchParams.delete(dropped);
  other.searchParams.set(name, String(value));
  return other.href;
}

/**
 * @param {URL} url
 * @param {number} page
 * @param {number} pages
 */
function pager(url, page, pages) {
  const nav = element("nav", { className: "pager" }, element("span", { className: "quiet" }, say("page-of", { page, pages })));
  if (page > 1) nav.prepend(element("a", { href: changed(url, "page", page - 1), rel: "prev" }, say("previous")));
  if (page < pages) nav.append(element("a", { href: changed(url, "page", page + 1), rel: "next" }, say("next")));
  return nav;
}

/**
 * Says that nothing matches, and offers the searches that are spelt much the same.
 * @param {[Entry[], Lists]} index
 * @param {URL} url
 * @param {string} query
 */
async function nothingFound(index, url, query) {
  const { respellings } = await import("./spelling.js");
  const texts = index[0].flatMap((entry) => entry.texts).filter((wording) => wording.field !== "definition");
  const links = respellings(fold(query), texts.map((wording) => wording.folded))
    .filter((words) => matches(index, words, url.searchParams.get("vocabulary")).length > 0)
    .map((words) => element("a", { href: changed(url, "q", words) }, words));
  const last = links.splice(-1);
  if (last.length === 0) return [say("no-term-matches")];
  const first = links.flatMap((link, at) => [at > 0 ? ", " : "", link]);
  const words = links.length > 0 ? phrase("list-or", { first, last }) : last;
  return [say("no-term-matches"), " ", ...phrase("did-you-mean", { words })];
}

/**
 * @param {URL} site
 * @param {URL} url The address of the search page, with the search as its parameters.
 */
export async function search(site, url) {
  const parameters = url.searchParams;
  const query = (parameters.get("q") ?? "").trim();
  if (!fold(query)) return [];
  const loaded = await (index ??= load(site));
  const found = [...(await versionNamed(site, loaded[0], query)), ...matches(loaded, query, parameters.get("vocabulary"))];
  const status = element("p", { className: "quiet", role: "status" });
  if (found.length === 0) {
    status.append(...(await nothingFound(loaded, url, query)));
    return [status];
  }
  const limit = Number(parameters.get("limit") ?? 50);
  const pages = Math.ceil(found.length / limit);
  const page = Math.min(Math.max(Number.parseInt(parameters.get("page") ?? "") || 1, 1), pages);
  const shown = found.slice((page - 1) * limit, page * limit);
  status.append(say(page === 1 && pages > 1 ? "search-best" : "terms-counted", { count: found.length, shown: shown.length }));
  const reader = { site, chosen: parameters.get("lang"), entries: loaded[0], lists: loaded[1] };
  const hits = element("ol", { className: "hits" }, ...shown.map((entry) => hit(reader, entry)));
  return pages > 1 ? [status, hits, pager(url, page, pages)] : [status, hits];
}
