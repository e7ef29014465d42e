// What the suite found, for a terminal and for GitHub's summary of a step.
import type { Isa } from '../../kernels/backend.js';
import { counted, formatCount, printable } from '../../support/text.js';
import { formatRatio, formatTable, formatTime } from './format.js';
import type { Check } from './gate.js';
import type { Row, Run } from './run.js';
import type { Timing } from './timing.js';

export interface Outcome extends Run {
  notes: string[];
  /** There are none without a baseline. */
  checks: Check[];
}

/** One line that names the rows at fault, if there are any. */
export function faultOf({ rows, checks }: Outcome): string | undefined {
  const wrong = rows.flatMap(({ work, wrong }) => (wrong.length > 0 ? `${work} (${wrong.join(', ')})` : []));
  if (wrong.length > 0)
    return `The result is not the fallback's in ${counted(wrong.length, 'row')}: ${wrong.join('; ')}.`;
  const lost = [...new Set(checks.filter(({ lost }) => lost).map(({ work }) => work))];
  return lost.length > 0 ? `The gain is lost in ${counted(lost.length, 'row')}: ${lost.join('; ')}.` : undefined;
}

function verdictOf(outcome: Outcome): string {
  const compared = new Set(outcome.checks.map(({ work }) => work)).size;
  if (outcome.isas.length === 1) return 'Only the fallback ran, so no results were compared.';
  return `All results agree${compared > 0 ? `, and the gain holds in ${counted(compared, 'row')}` : ''}.`;
}

function tableOf({ isas, rows, checks }: Outcome): string {
  const shown = isas.filter((isa) => isa !== 'typescript' || checks.some((check) => check.isa === isa));
  const cellOf = ({ work, gains, wrong }: Row, isa: Isa): string => {
    if (wrong.includes(isa)) return 'WRONG';
    const check = checks.find((each) => each.work === work && each.isa === isa);
    const before = check ? ` (was ${formatRatio(check.expected)})${check.lost ? ' LOST' : ''}` : '';
    return formatRatio(gains[isa] as number) + before;
  };
  return formatTable(
    ['times as fast as the fallback', ...shown, "fallback's time"],
    rows.map((row) => [
      row.work,
      ...shown.map((isa) => cellOf(row, isa)),
      formatTime((row.timings.typescript as Timing).min),
    ]),
  );
}

/** The paragraphs. Only those that pass through `asText` can hold a user's text. */
function paragraphsOf(outcome: Outcome, asText: (text: string) => string): string[] {
  const { bitwalk, cpu, node, graph, rows, notes } = outcome;
  const onGraph = rows.filter((row) => row.onGraph).map(({ work }) => work);
  const size = `${counted(graph.nodes, 'node')} and ${counted(graph.edges, 'edge')}`;
  const cut = (graph.edgesInFile ?? 0) > graph.edges ? `, cut down from ${formatCount(graph.edgesInFile ?? 0)}` : '';
  return [
    asText(`bitwalk ${bitwalk} on ${cpu}, Node ${node}, one thread.`),
    tableOf(outcome),
    ...(onGraph.length > 0 ? [asText(`The graph of ${onGraph.join(', ')} is ${graph.name}: ${size}${cut}.`)] : []),
    ...notes.map(asText),
  ];
}

/** A fault is left to the error that ends the command. */
export function plainReport(outcome: Outcome): string {
  return [...paragraphsOf(outcome, printable), ...(faultOf(outcome) ? [] : [verdictOf(outcome)])].join('\n\n');
}

/** For text that begins with a word of ours. The last two marks would make links of addresses. */
function escapeMarkdown(text: string): string {
  return printable(text).replace(/[\\`*_~[\]<>&|$#@]|:(?! )|(?<=www)\./gi, '\\$&');
}

export function markdownReport(outcome: Outcome): string {
  const fault = faultOf(outcome);
  const title = `### Native against the fallback${fault ? ': failed' : ''}`;
  // The empty line ends whatever the step has written before.
  return `\n${[title, fault ?? verdictOf(outcome), ...paragraphsOf(outcome, escapeMarkdown)].join('\n\n')}\n`;
}
