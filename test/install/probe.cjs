/* global Buffer, process */
// What `npm run check:install` runs in every setting. It uses each thing that the package finds at run time: the binary,
// the worker, the Sobol' table, and the dependencies that load late. It imports nothing, so every tool takes it as it is.
const { createHash } = process.getBuiltinModule('node:crypto');
const fs = process.getBuiltinModule('node:fs');
const { Worker } = process.getBuiltinModule('node:worker_threads');

const CHAINS = 200;
const CHAIN_LENGTH = 100;

function digest(value) {
  const bytes = ArrayBuffer.isView(value) ? value : JSON.stringify(value);
  return createHash('sha256').update(bytes).digest('hex').slice(0, 16);
}

function chainsAsCsv() {
  const lines = ['from,to'];
  for (let node = 0; node < CHAINS * CHAIN_LENGTH; node++) {
    for (const step of [1, 7]) if ((node % CHAIN_LENGTH) + step < CHAIN_LENGTH) lines.push(`n${node},n${node + step}`);
  }
  return lines.join('\n');
}

async function readSmall(api, path, content, options) {
  fs.writeFileSync(path, content);
  return [...(await api.readGraph(path, options)).edges()];
}

async function graphAnswers(api, folder) {
  fs.writeFileSync(`${folder}/chains.csv`, chainsAsCsv());
  const graph = await api.readGraph(`${folder}/chains.csv`);
  const closure = await graph.closureAsync();
  if (closure.count() !== (CHAINS * CHAIN_LENGTH * (CHAIN_LENGTH - 1)) / 2) throw new Error('The closure is wrong');
  await api.saveRelation(graph.withinHops(2), `${folder}/saved.bwk`);
  await api.saveRelation(closure, `${folder}/saved.bwk`);
  const graphml = '<graphml><graph edgedefault="directed"><node id="a"/><node id="b"/><edge source="a" target="b"/>';
  const json = '{"directed":true,"nodes":[{"id":"a"},{"id":"b"}],"links":[{"source":"a","target":"b"}]}';
  return {
    saved: (await api.loadRelation(`${folder}/saved.bwk`)).count(),
    walks: digest((await graph.exactWalksAsync(9)).targets('n305')),
    fromMap: [...api.Graph.from(new Map([['a', new Set(['b'])]])).edges()],
    graphml: await readSmall(api, `${folder}/small.graphml`, `${graphml}</graph></graphml>`),
    json: await readSmall(api, `${folder}/small.json`, json),
    triples: await readSmall(api, `${folder}/small.nt`, '<a> <p> <b> .\n'),
    cyrillic: await readSmall(api, `${folder}/small.csv`, Buffer.from('from,to\n\xc4,\xc1\n', 'latin1'), {
      encoding: 'koi8-r',
    }),
    refused: await api.readGraph(`${folder}/absent.csv`).catch((error) => error.code),
  };
}

async function otherAnswers(api) {
  const brownian = new api.BrownianMotionPCA(0, 0, 1, new api.MRG32k3a());
  brownian.setObservationTimes([0, 0.25, 0.5, 2]);
  return {
    power: (await api.BitMatrix.random(600, 600, { seed: 1 }).powerAsync(5)).count(),
    sobol: digest(new api.SobolSequence(64, 3000).toArray()),
    eigenvalues: [...brownian.getSortedEigenvalues()],
  };
}

/** The answers, which must be the same everywhere, and how they were reached. `folder` is for its files. */
async function probe(api, folder) {
  const { emit } = Worker.prototype;
  let messages = 0;
  Worker.prototype.emit = function (event, ...rest) {
    if (event === 'message') messages++;
    return emit.call(this, event, ...rest);
  };
  try {
    const answers = { ...(await graphAnswers(api, folder)), ...(await otherAnswers(api)) };
    return { answers, native: api.backend().isa !== 'typescript', worker: messages > 0 };
  } finally {
    Worker.prototype.emit = emit;
  }
}

module.exports = { digest, probe };
