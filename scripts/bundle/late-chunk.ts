// Most of an import's time goes to parsing, so the graph's larger algorithms are loaded by the first call that needs
// one. That call may be synchronous, and only `require` can serve it. So their chunk becomes a CommonJS function, which
// is given the chunks that it imported, and returns what it exported:
//
//   the late chunk    import { a } from './x.js'; … export { f }   →  (chunk0) => { const { a } = chunk0; … return { f } }
//   the graph chunk   import { f } from './late.js'; … f()         →  … lateCode.f()
//
// The sources know nothing of this, and browsers and the CommonJS copy get them as they are.
import { posix } from 'node:path';
import type { OutputChunk, Plugin } from 'rolldown';
import { transformSync } from 'rolldown/utils';

export const LATE_CHUNK = 'graph-algorithms';
/** Stays a file of its own, because bundlers and Node are to resolve it differently. */
export const LATE_MODULES = '#late-modules';

/** These load late, with all that only they import. None may define a public name, or be used as a module loads. */
const LATE = {
  counts: 'difference from-nodes hop-counts target-counts',
  distances: 'build',
  dynamic: 'changes listed-edges live-graph loading snapshot',
  index: 'build meeting-search',
  pairs: 'all-pairs plan reduction sources target-lister',
  patterns: 'automaton compile engine pattern-pairs plan resolve shortest-match view',
  rules: 'check-rules engine explain',
  search: 'between nearest-common structure subgraphs',
};
export const LATE_ROOTS = Object.entries(LATE).flatMap(([folder, names]) =>
  names.split(' ').map((name) => `graph/${folder}/${name}.js`),
);

const IMPORT = /^import (?:\{ (.*) \} from )?"(.*)";\n/gm;
const EXPORT = /^export \{ (.*) \};$/m;

/** `a, b as c` gives [a, a] and [b, c]. */
function pairsOf(list: string | undefined): [string, string][] {
  return (list?.split(', ') ?? []).map((item) => item.split(' as ')).map(([from, to = from]) => [from, to]);
}

const specifierOf = (chunk: OutputChunk): string => `./${posix.basename(chunk.fileName)}`;

/** The function gets and gives values, so it would miss a later assignment. */
function refuseVariables(chunks: OutputChunk[], names: string[]): void {
  const variable = names.find((name) =>
    chunks.some(({ code }) => code.includes(`\nlet ${name} `) || code.includes(`\nlet ${name};`)),
  );
  if (variable) throw new Error(`The variable ${variable} cannot be shared with code that loads late`);
}

function asFunction(late: OutputChunk): string {
  const imports = Array.from(late.code.matchAll(IMPORT));
  const bindings = imports.map(([, list], i) => `const { ${(list ?? '').replaceAll(' as ', ': ')} } = chunk${i};`);
  const exported = pairsOf(EXPORT.exec(late.code)![1]).map(([local, name]) => `${name}: ${local}`);
  const body = late.code.replace(IMPORT, '').replace(EXPORT, '');
  if (/\bimport[.(]/.test(body)) throw new Error('Code that loads late cannot use import() or import.meta');
  // The brackets round the function tell V8 that it will be called, which saves parsing it twice.
  return `'use strict';
exports.build = "${late.fileName}";
exports.link = (function (${imports.map((_, i) => `chunk${i}`).join(', ')}) {
${bindings.join('\n')}
${body}
return { ${exported.join(', ')} };
});
`;
}

/** The graph chunk, with each use of a late name made through `lateCode`, which loads them all when first asked. */
function withLateUses(graph: OutputChunk, late: OutputChunk, errors: OutputChunk): string {
  const [line, list] = Array.from(graph.code.matchAll(IMPORT)).find((match) => match[2] === specifierOf(late))!;
  const define = Object.fromEntries(pairsOf(list).map(([name, local]) => [local, `lateCode.${name}`]));
  const sources = Array.from(late.code.matchAll(IMPORT), (match) => match[2]);
  const { code, errors: faults } = transformSync(graph.fileName, graph.code.replace(line, ''), { define });
  if (faults.length > 0) throw new AggregateError(faults, `${graph.fileName} was not rewritten`);
  return `${sources.map((source, i) => `import * as lateImport${i} from "${source}";`).join('\n')}
import { graphAlgorithms as requireLateCode } from "${LATE_MODULES}";
import { upgradedError as lateCodeError } from "${specifierOf(errors)}";
let linkedLateCode;
let lateCode = new Proxy({}, { get: (_, name) => loadLateCode()[name] });
export function loadLateCode() {
	if (linkedLateCode) return linkedLateCode;
	let file;
	try {
		file = requireLateCode();
	} catch (cause) {
		throw cause.code === "MODULE_NOT_FOUND" ? lateCodeError(cause.message.split("\\n")[0], { cause }) : cause;
	}
	if (file.build !== "${late.fileName}") throw lateCodeError("${LATE_CHUNK}.cjs is of another build");
	return lateCode = linkedLateCode = file.link(${sources.map((_, i) => `lateImport${i}`).join(', ')});
}
${code}`;
}

export const lateChunk: Plugin = {
  name: 'late-chunk',
  generateBundle(_, bundle) {
    const chunks = Object.values(bundle).filter((file) => file.type === 'chunk');
    const holding = (end: string): OutputChunk =>
      chunks.find(({ moduleIds }) => moduleIds.some((id) => id.replaceAll('\\', '/').endsWith(end)))!;
    const [graph, late] = [holding('/graph/graph.js'), holding(`/${LATE_ROOTS[0]}`)];
    const imported = Array.from(late.code.matchAll(IMPORT)).flatMap(([, list]) => pairsOf(list).map(([name]) => name));
    refuseVariables(
      chunks.filter(({ fileName }) => late.imports.includes(fileName)),
      imported,
    );
    refuseVariables([late], late.exports);

    this.emitFile({ type: 'asset', fileName: `chunks/${LATE_CHUNK}.cjs`, source: asFunction(late) });
    graph.code = withLateUses(graph, late, holding('/support/version.js'));
    // The worker, the command and the readers still import the late chunk, and get the one copy of its code.
    late.code = `import { loadLateCode } from "${specifierOf(graph)}";
export const { ${late.exports.join(', ')} } = loadLateCode();
`;
  },
};
