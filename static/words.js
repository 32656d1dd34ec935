// The words that scripts show, in the page's language. They come from the same messages as the page's own.

/** @typedef {Record<string, string | Record<string, string>>} Words */

const language = document.documentElement.lang;

/** @type {Words} */
const words = await fetch(new URL(`words.${language}.json`, import.meta.url)).then((answer) => answer.json());

/**
 * Chooses the text that has the plural form of a count, and puts the count in place of its own.
 * @param {Record<string, string>} samples The message as it reads for several counts.
 * @param {number} count
 */
function forCount(samples, count) {
  const rules = new Intl.PluralRules(language);
  const counts = Object.keys(samples).map(Number);
  const fitting = counts.filter((sample) => rules.select(sample) === rules.select(count));
  const sample = counts.includes(count) ? count : Math.max(...(fitting.length > 0 ? fitting : counts));
  return samples[sample].replace(String(sample), String(count));
}

/**
 * Returns a message as texts and nodes, ready to be appended to an element.
 * @param {string} id
 * @param {Record<string, number | string | (Node | string)[]>} values
 * @returns {(Node | string)[]}
 */
export function phrase(id, values = {}) {
  const message = words[id];
  const text = typeof message === "string" ? message : forCount(message, Number(values.count));
  return text.split(/\{(\w+)\}/).flatMap((piece, at) => {
    const value = at % 2 === 0 ? piece : values[piece];
    return Array.isArray(value) ? value : String(value);
  });
}

/**
 * Returns a message as text.
 * @param {string} id
 * @param {Record<string, number | string>} values
 */
export function say(id, values = {}) {
  return phrase(id, values).join("");
}
