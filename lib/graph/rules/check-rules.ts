// Refuses the rules that have no meaning, or none that a search can find, before any question is asked of them.
import { describe } from '../../support/text.js';
import { componentsOf } from '../patterns/automaton.js';
import type { Definition, Scope } from '../patterns/resolve.js';
import { errorAt, type Name, type Syntax } from '../patterns/syntax.js';

interface Use {
  readonly name: Name;
  /** Whether it stands on the right of a `but not`. */
  readonly isNegated: boolean;
}

/** Why the parts of this are not the last thing to match, if they are not. */
function obstacleIn(syntax: Syntax, position: number): string | undefined {
  if (syntax.type === 'backwards') return 'cannot be turned round';
  if (syntax.type === 'other') return 'cannot follow "!", which takes kinds';
  if (syntax.type === 'repeat' && syntax.most > 1) return 'cannot be repeated; let a rule name itself instead';
  if (syntax.type === 'sequence' && position < syntax.parts.length - 1) return 'must come last in a sequence';
  return undefined;
}

/** The rules that a definition names. Those and its gates must come last, so that every part leads to the same goal. */
function usesOf(definition: Definition, scope: Scope): Use[] {
  const uses: Use[] = [];
  const visit = (syntax: Syntax, obstacle: string | undefined, isNegated: boolean): void => {
    if (syntax.type === 'name') {
      if (!scope.rules.has(syntax.name)) return;
      if (obstacle) throw errorAt(definition, syntax.start, `The rule ${describe(syntax.name)} ${obstacle}.`);
      uses.push({ name: syntax, isNegated });
      return;
    }
    if (obstacle && (syntax.type === 'and' || syntax.type === 'but not')) {
      throw errorAt(definition, syntax.start, `What "${syntax.type}" joins ${obstacle}.`);
    }
    syntax.parts.forEach((part, i) =>
      visit(part, obstacle ?? obstacleIn(syntax, i), isNegated || (syntax.type === 'but not' && i === 1)),
    );
  };
  visit(definition.syntax, undefined, false);
  return uses;
}

export function checkRules(scope: Scope): void {
  const definitions = [...scope.rules.values()];
  for (const [name, definition] of scope.rules) {
    if (scope.isKind(name))
      throw errorAt(definition, 0, `${describe(name)} is a kind too; give the rule another name.`);
    scope.checkNames(definition, definition.syntax);
  }
  const numberOf = new Map(Array.from(scope.rules.keys(), (name, number) => [name, number]));
  const ruleOf = ({ name }: Use): number => numberOf.get(name.name) as number;
  const uses = definitions.map((definition) => usesOf(definition, scope));
  const { componentOf } = componentsOf(uses.map((list) => list.map(ruleOf)));
  uses.forEach((list, rule) => {
    const use = list.find((each) => each.isNegated && componentOf[ruleOf(each)] === componentOf[rule]);
    if (!use) return;
    const through = ruleOf(use) === rule ? '' : ` ${describe(use.name.name)}, which leads back to it`;
    throw errorAt(definitions[rule], use.name.start, `It depends on itself through "but not"${through}.`);
  });
}
