import { counted, describe } from '../../support/text.js';
import type { ParseOptions } from './options.js';
import type { GraphSink } from './sink.js';

/** The `where` option, as it applies to the rows of one table or the links of one graph. */
export class RowFilter<Column> {
  private readonly tests: { name: string; column: Column; values: Set<string>; unseen: Set<string> }[];
  private leftOut = 0;

  constructor({ where = {} }: ParseOptions, columnOf: (name: string) => Column) {
    this.tests = Object.entries(where).map(([name, given]) => {
      const values = [given].flat().map(String);
      return { name, column: columnOf(name), values: new Set(values), unseen: new Set(values) };
    });
  }

  /** Whether a row is wanted, given the text of any of its cells. */
  keeps(row: { text(column: Column): string }): boolean {
    let isKept = true;
    for (const { column, values, unseen } of this.tests) {
      const text = row.text(column);
      if (!values.has(text)) isKept = false;
      else if (unseen.size > 0) unseen.delete(text);
    }
    if (!isKept) this.leftOut++;
    return isKept;
  }

  /** Notes the values that were never seen, and returns the words for how many rows or links were left out. */
  report(sink: GraphSink, thing: string): string {
    for (const { name, unseen } of this.tests) {
      for (const value of unseen)
        sink.note(`No ${thing} has ${describe(value)} for ${describe(name)}, as the where option asks.`);
    }
    return `${counted(this.leftOut, thing)} left out by the where option`;
  }
}
