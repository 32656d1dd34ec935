// Near spellings for a static site's search, by the rules of src/registry/search/spelling.rs.

const MOST_CHOICES = 3;

/**
 * Counts the letters to add, drop, change or swap to make one word of another.
 * @param {string[]} a
 * @param {string[]} b
 */
function slipsBetween(a, b) {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    rows.push([i]);
    for (let j = 1; j <= b.length; j++) {
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const changed = rows[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]);
      rows[i].push(Math.min(rows[i - 1][j] + 1, rows[i][j - 1] + 1, changed, isSwap ? rows[i - 2][j - 2] + 1 : Infinity));
    }
  }
  return rows[a.length][b.length];
}

/**
 * @param {string} typed
 * @param {Set<string>} known
 */
function near(typed, known) {
  const letters = Array.from(typed);
  if (letters.length < 3 || letters.length > 40 || known.has(typed)) return [typed];
  const most = letters.length > 5 ? 2 : 1;
  const alike = [...known]
    .filter((word) => Math.abs(Array.from(word).length - letters.length) <= most)
    .map((word) => ({ word, slips: slipsBetween(letters, Array.from(word)) }))
    .filter(({ slips }) => slips <= most)
    .sort((a, b) => a.slips - b.slips || (a.word < b.word ? -1 : 1));
  return [...alike.filter(({ slips }) => slips === alike[0].slips).map(({ word }) => word), typed].slice(0, MOST_CHOICES);
}

/**
 * Returns phrases that are spelt much like a folded one, with words from the folded texts.
 * @param {string} phrase
 * @param {string[]} texts
 */
export function respellings(phrase, texts) {
  const known = new Set(texts.flatMap((text) => text.split(/[^\p{Alphabetic}\p{N}]/u)));
  const choices = phrase.split(/\s+/).slice(0, 5).map((word) => near(word, known));
  const phrases = Array.from({ length: MOST_CHOICES }, (_, rank) => choices.map((words) => words[rank] ?? words[0]).join(" "));
  return [...new Set(phrases)].filter((other) => other !== phrase);
}
