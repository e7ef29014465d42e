// What the names in a pattern or a rule stand for.
import { checkOptions, wrongType } from '../../support/checks.js';
import { describe } from '../../support/text.js';
import { kindHint, type Kinds, listKinds } from '../core/known-kinds.js';
import { kindsOf, type Searchable } from '../search/searchable.js';
import { parse } from './parse.js';
import { errorAt, type Name, type Source, type Syntax } from './syntax.js';

/** Options of `pattern` and `rules`. */
export interface CompileOptions {
  /** Kinds that may be named although the graph has no edge of them, or none yet. */
  kinds?: Kinds | undefined;
}

/** A pattern or a rule, parsed. */
export interface Definition extends Source {
  readonly syntax: Syntax;
}

export function define(text: unknown, rule?: string): Definition {
  if (typeof text !== 'string')
    throw wrongType(rule === undefined ? 'pattern' : `The rule ${describe(rule)}`, 'a string', text);
  return { text, rule, syntax: parse({ text, rule }) };
}

export class Scope {
  private readonly declared: ReadonlySet<string>;
  private readonly numbers = new Map<string, number>();

  constructor(
    private readonly graph: Searchable,
    options: CompileOptions | undefined,
    readonly rules: ReadonlyMap<string, Definition> = new Map(),
  ) {
    this.declared = new Set(listKinds(checkOptions(options, ['kinds']).kinds ?? []));
  }

  isKind(name: string): boolean {
    return this.declared.has(name) || this.graph.hasKind(name);
  }

  /** Keeps a changing graph from getting edges whose kind is the name of a rule, which the rules would pass over. */
  reserveNames(): void {
    for (const name of this.declared) this.graph.ruleNames?.delete(name);
    for (const name of this.rules.keys()) this.graph.ruleNames?.add(name);
  }

  /** Refuses any name in it that is neither a kind nor a rule. */
  checkNames(source: Source, syntax: Syntax): void {
    if (syntax.type !== 'name') return syntax.parts.forEach((part) => this.checkNames(source, part));
    const { name, start } = syntax;
    if (this.isKind(name) || this.rules.has(name)) return;
    const known = [...new Set([...this.rules.keys(), ...kindsOf(this.graph), ...this.declared])];
    const problem = `Unknown ${this.rules.size > 0 ? 'kind or rule' : 'kind'} ${describe(name)}.${kindHint(name, known)}`;
    throw errorAt(
      source,
      start,
      `${problem} The option kinds declares one that has no edges yet.`,
      'BITWALK_UNKNOWN_KIND',
    );
  }

  /** The number of a kind, or -1 for a declared one that the graph can never have. */
  numberOf({ name }: Name): number {
    if (!this.numbers.has(name)) this.numbers.set(name, this.graph.holdKind(name));
    return this.numbers.get(name) as number;
  }
}
