// The kinds that a user names. A misspelt one would match no edge in silence, so it is an error.
import { isSet, wrongType } from '../../support/checks.js';
import { failure } from '../../support/errors.js';
import { nearTexts, suggestion } from '../../support/near-texts.js';
import { describe, formatCount } from '../../support/text.js';
import { checkKind, type KindNames } from './kinds.js';

const MOST_LISTED = 8;

/** One kind, or an array or a `Set` of them. */
export type Kinds = string | readonly string[] | ReadonlySet<string>;

export function listKinds(kinds: Kinds): string[] {
  if (typeof kinds === 'string') return [kinds];
  if (!Array.isArray(kinds) && !isSet(kinds)) throw wrongType('kinds', 'a string, or an array or a Set of them', kinds);
  return Array.from(kinds as Iterable<unknown>, (kind) => checkKind('A kind', kind));
}

/** A sentence, after a space, that helps whoever wrote `name` and may have meant one of `known`. */
export function kindHint(name: string, known: readonly string[]): string {
  const near = suggestion(nearTexts(name, known.length, (i) => known[i]));
  if (near) return near;
  if (known.length === 0) return ' The graph has no kinds of edge.';
  const more = known.length > MOST_LISTED ? ` and ${formatCount(known.length - MOST_LISTED)} more` : '';
  return ` There are ${known.slice(0, MOST_LISTED).map(describe).join(', ')}${more}.`;
}

/** The numbers of kinds that the graph must have. */
export function knownKinds(kindNames: KindNames, kinds: Kinds): number[] {
  return listKinds(kinds).map((name) => {
    const kind = kindNames.find(name);
    if (kind >= 0) return kind;
    throw failure('BITWALK_UNKNOWN_KIND', `Unknown kind ${describe(name)}.${kindHint(name, kindNames.names.slice(1))}`);
  });
}
