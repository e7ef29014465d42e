// What may have been meant by a name that is not known.
import { editDistance } from '#host/edit-distance';
import { describe } from './text.js';

const MOST_SUGGESTIONS = 3;
/** Keeps the search to about a second. */
const MOST_SEARCHED = 3_000_000;

/** Of `count` texts, the closest to a name: those a few edits away, and then those that contain it. Case is ignored. */
export function nearTexts(name: string, count: number, textAt: (index: number) => string): string[] {
  const wanted = name.toLowerCase();
  const mostEdits = Math.min(3, wanted.length >> 1);
  const best: { text: string; score: number }[] = [];
  for (let index = 0; index < Math.min(count, MOST_SEARCHED); index++) {
    const text = textAt(index);
    const lower = text.toLowerCase();
    let score = Math.abs(lower.length - wanted.length) <= mostEdits ? editDistance(lower, wanted) : Infinity;
    if (score > mostEdits) score = wanted.length > 2 && lower.includes(wanted) ? mostEdits + lower.length : Infinity;
    // Of equally near names, one that was only cut short is likelier.
    if (lower.startsWith(wanted)) score -= 0.5;
    if (score >= (best[MOST_SUGGESTIONS - 1]?.score ?? Infinity)) continue;
    best.push({ text, score });
    best.sort((a, b) => a.score - b.score).splice(MOST_SUGGESTIONS);
  }
  return best.map(({ text }) => text);
}

/** As in ` Did you mean "a" or "b"?`, or nothing. */
export function suggestion(texts: readonly string[]): string {
  const near = texts.map(describe);
  const last = near.pop();
  return last ? ` Did you mean ${near.length > 0 ? `${near.join(', ')} or ` : ''}${last}?` : '';
}
