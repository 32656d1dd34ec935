// What the SPARQL console offers to complete: prefixes, and the registry's terms.

import { say } from "./words.js";

/**
 * @typedef {{text: string, note: string}} Completion
 * @typedef {{prefixes: Record<string, string>, namespaces: [string, string][]}} Names
 * @typedef {{iri: string, deprecated: boolean, label: {text: string} | null}} Hit
 */

const MOST = 8;

/**
 * Searches the vocabularies that a prefix stands for, by name or by label.
 * @param {string} search The address of the server's search.
 * @param {string[]} vocabularies
 * @param {string} words
 * @returns {Promise<Hit[]>}
 */
async function findTerms(search, vocabularies, words) {
  const answers = vocabularies.map(async (vocabulary) => {
    const parameters = new URLSearchParams({ q: words, vocabulary, limit: String(MOST), format: "json" });
    return (await (await fetch(`${search}?${parameters}`)).json()).results;
  });
  return (await Promise.all(answers).catch(() => [])).flat();
}

/**
 * Returns the completions of the token that is being typed.
 * @param {HTMLElement} editor
 * @param {string} query
 * @param {{kind: string, text: string}} token
 * @returns {Promise<Completion[]>}
 */
export async function completions(editor, query, { kind, text }) {
  /** @type {Names} */
  const { prefixes: known, namespaces } = JSON.parse(editor.dataset.names ?? "");
  const declared = [...query.matchAll(/prefix\s+([\w-]*):\s*<([^>]*)>/gi)].map(([, name, iri]) => /** @type {const} */ ([name, iri]));
  const prefixes = new Map([...Object.entries(known), ...declared]);
  if (kind === "keyword" && text.length > 1) {
    const fitting = [...prefixes].filter(([name]) => name.startsWith(text));
    return fitting.slice(0, MOST).map(([name, iri]) => ({ text: `${name}:`, note: iri }));
  }
  const [prefix, typed] = text.split(":");
  const start = prefixes.get(prefix);
  if (kind !== "name" || !start || !typed) return [];
  const lists = namespaces.filter(([, namespace]) => namespace.startsWith(start) || start.startsWith(namespace));
  // What is typed may begin with a part of the namespace, as in obo:RO_00.
  const words = lists.reduce((rest, [, namespace]) => ((start + typed).startsWith(namespace) && namespace.length > start.length ? typed.slice(namespace.length - start.length) : rest), typed);
  const hits = await findTerms(editor.dataset.search ?? "", lists.slice(0, 5).map(([name]) => name), words);
  const offered = hits
    .filter((hit) => hit.iri.startsWith(start))
    .slice(0, MOST)
    .map(({ iri, label, deprecated }) => {
      const name = iri.slice(start.length);
      const isPlain = /^[\p{L}\p{N}_]([\p{L}\p{N}_.-]*[\p{L}\p{N}_-])?$/u.test(name);
      return { text: isPlain ? `${prefix}:${name}` : `<${iri}>`, note: `${label?.text ?? ""}${deprecated ? ` (${say("status-deprecated")})` : ""}` };
    });
  // Once the name is whole, Enter should start a new line.
  return offered.some((completion) => completion.text === text) ? [] : offered;
}
