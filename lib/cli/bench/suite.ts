// `bitwalk bench --suite`. Whatever can be refused is refused first, since the measuring takes a minute.
import { appendFile } from 'node:fs/promises';
import { writeAtomically } from '../../io/atomic-file.js';
import { backend, ISAS, usableIsas } from '../../kernels/backend.js';
import { failure, messageOf } from '../../support/errors.js';
import { describe } from '../../support/text.js';
import { VERSION } from '../../support/version.js';
import type { GraphFlags } from '../commands/graph-flags.js';
import { checkWritable } from '../graph/destination.js';
import { applyMemoryLimit } from '../graph/input.js';
import { print, printJson, remark } from '../output.js';
import { withProgressBar } from '../progress-bar.js';
import { readBaseline } from './baseline.js';
import { describeCpu } from './cpu.js';
import { rounded } from './format.js';
import { Gate } from './gate.js';
import { FEWEST_SAMPLES, measure, pooled, SAMPLES } from './measure.js';
import { faultOf, markdownReport, type Outcome, plainReport } from './report.js';
import { FORMAT, FORMAT_VERSION, type GraphFacts, type Row, type Run, type Setting } from './run.js';
import { suiteGraph } from './suite-graph.js';
import { allWorks, type Work } from './works.js';

export interface SuiteFlags extends GraphFlags {
  graph?: string;
  save?: string;
  baseline?: string;
  only?: string;
  short?: boolean;
}

/** How many more times a row that seems lost is measured, on new memory, before it is believed. */
const FURTHER_LOOKS = 2;
/** Below this, the calls around the kernels take most of the time. */
const FEWEST_TELLING_EDGES = 1000;

function settingOf(graph: GraphFacts): Setting {
  const usable = usableIsas();
  const isas = usable.slice(usable.indexOf(backend().isa));
  const platform = `${process.platform}-${process.arch}`;
  return { bitwalk: VERSION, node: process.versions.node, platform, cpu: describeCpu(), isas, graph };
}

function whyNoCore(): string | undefined {
  const { isa, reason } = backend();
  return isa === 'typescript' ? `The native core is not in use (${reason ?? 'BITWALK_ISA is typescript'})` : undefined;
}

async function checkSaving(file: string): Promise<void> {
  const cause = whyNoCore();
  if (cause) throw failure('BITWALK_UNSUPPORTED', `${cause}, so --save has no gains to keep.`);
  await checkWritable(file);
}

function chooseWorks(works: Work[], only = ''): Work[] {
  const chosen = works.filter(({ name }) => name.toLowerCase().includes(only.toLowerCase()));
  if (chosen.length > 0) return chosen;
  const names = works.map(({ name }) => name).join('; ');
  throw failure('BITWALK_OUT_OF_RANGE', `No row has ${describe(only)} in its name. The rows are: ${names}.`);
}

function notesOn({ graph, rows }: Run): string[] {
  const cause = whyNoCore();
  const isTiny = graph.edges < FEWEST_TELLING_EDGES && rows.some(({ onGraph }) => onGraph);
  return [...(cause ? [`${cause}.`] : []), ...(isTiny ? ['So small a graph says little about the kernels.'] : [])];
}

async function measureUntilSure(works: Work[], { isas }: Setting, samples: number, gate?: Gate): Promise<Row[]> {
  let rows = await withProgressBar('Timing', (progress) => measure(works, isas, samples, progress));
  for (let look = 0; gate && isas.length > 1 && look < FURTHER_LOOKS; look++) {
    // No further look brings back an instruction set.
    const suspects = gate
      .check(rows)
      .filter(({ lost, isa, against }) => lost && ISAS.indexOf(isa) <= ISAS.indexOf(against));
    const again = works.filter(({ name }) => suspects.some(({ work }) => work === name));
    if (again.length === 0) break;
    const more = await withProgressBar('Looking again', (progress) => measure(again, isas, samples, progress));
    rows = rows.map((row) => more.filter(({ work }) => work === row.work).reduce(pooled, row));
  }
  return rows;
}

function save(run: Run, file: string): Promise<void> {
  return writeAtomically(file, [Buffer.from(`${JSON.stringify(run, rounded, 2)}\n`)]);
}

/** The summary is a courtesy, so a failure to write it decides nothing. */
async function addToStepSummary(outcome: Outcome): Promise<void> {
  const file = process.env.GITHUB_STEP_SUMMARY;
  if (!file) return;
  await appendFile(file, markdownReport(outcome)).catch((error: unknown) =>
    remark(`GITHUB_STEP_SUMMARY was not written: ${messageOf(error)}`),
  );
}

/** It throws, after the report, if results differ or a gain is lost. */
export async function runSuite(flags: SuiteFlags): Promise<void> {
  applyMemoryLimit(flags);
  if (flags.save !== undefined) await checkSaving(flags.save);
  const baseline = flags.baseline === undefined ? undefined : await readBaseline(flags.baseline);
  const { graph, facts } = await suiteGraph(flags.graph, flags);
  const setting = settingOf(facts);
  const suite = allWorks(graph);
  const works = chooseWorks(suite, flags.only);
  const nameOf = ({ name, onGraph = false }: Work): Pick<Row, 'work' | 'onGraph'> => ({ work: name, onGraph });
  const gate = baseline && new Gate(baseline, setting, usableIsas(), suite.map(nameOf), works.map(nameOf));

  const rows = await measureUntilSure(works, setting, flags.short ? FEWEST_SAMPLES : SAMPLES, gate);
  const run: Run = { format: FORMAT, formatVersion: FORMAT_VERSION, ...setting, rows };
  const outcome = { ...run, notes: [...notesOn(run), ...(gate?.notes ?? [])], checks: gate?.check(rows) ?? [] };
  const fault = faultOf(outcome);
  // A reader of the output that has gone ends the command, so the code and the files come first.
  if (fault) process.exitCode = 1;
  await addToStepSummary(outcome);
  try {
    if (flags.save !== undefined && !fault) await save(run, flags.save);
  } finally {
    await (flags.json ? printJson({ ...outcome, passed: !fault }) : print(`${plainReport(outcome)}\n`));
  }
  if (!fault) return;
  throw failure('BITWALK_INVALID_STATE', flags.save === undefined ? fault : `${fault} Nothing was saved.`);
}
