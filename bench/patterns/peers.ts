// SQLite and oxigraph. One of them compiles for minutes, so they are no dependencies, and are installed on first use.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Triple } from 'bitwalk';

const FOLDER = join(tmpdir(), 'bitwalk-bench-peers');
const VERSIONS = { 'better-sqlite3': '12', oxigraph: '0.5' };
const require = createRequire(join(FOLDER, 'package.json'));

/** The version of each peer that has been loaded. */
export const peerVersions: Record<string, string> = {};

function load<Module>(name: keyof typeof VERSIONS): Module {
  if (!existsSync(join(FOLDER, 'node_modules', name))) {
    mkdirSync(FOLDER, { recursive: true });
    writeFileSync(join(FOLDER, 'package.json'), JSON.stringify({ private: true, dependencies: VERSIONS }));
    execFileSync('npm', ['install'], { cwd: FOLDER, stdio: 'inherit' });
  }
  peerVersions[name] = (require(`./node_modules/${name}/package.json`) as { version: string }).version;
  return require(name) as Module;
}

interface Statement {
  run(...values: unknown[]): unknown;
  pluck(): Statement;
  get(values: object): unknown;
  all(values: object): unknown[];
}

interface Database {
  exec(sql: string): void;
  prepare(sql: string): Statement;
}

const SELVES = 'selves(id) AS (SELECT @user UNION SELECT b FROM selves CROSS JOIN member ON a = id)';
const GRANTED = `WITH RECURSIVE ${SELVES},
  above(id) AS (SELECT @document UNION ALL SELECT a FROM above CROSS JOIN parent ON b = id)
  SELECT EXISTS (SELECT 1 FROM above CROSS JOIN grants ON b = above.id WHERE +a IN selves)`;

/** In memory, with a table and covering indexes for each kind, and the order of every join fixed. */
export class InSqlite {
  private readonly statements: Record<'has' | 'allows' | 'first', Statement>;

  constructor(triples: readonly Triple<string>[]) {
    const database = new (load<new (file: string) => Database>('better-sqlite3'))(':memory:');
    const inserts = new Map<string, Statement>();
    for (const table of ['member', 'grants', 'parent', 'blocked']) {
      database.exec(`CREATE TABLE ${table} (a TEXT, b TEXT, PRIMARY KEY (a, b)) WITHOUT ROWID`);
      inserts.set(table, database.prepare(`INSERT OR IGNORE INTO ${table} VALUES (?, ?)`));
    }
    database.exec('PRAGMA temp_store = MEMORY; BEGIN');
    for (const [a, kind, b] of triples) (inserts.get(kind) ?? inserts.get('grants'))?.run(a, b);
    database.exec('COMMIT; CREATE INDEX up ON parent (b, a); CREATE INDEX holders ON grants (b, a); ANALYZE');
    const prepare = (sql: string): Statement => database.prepare(sql).pluck();
    this.statements = {
      has: prepare(GRANTED),
      allows: prepare(`${GRANTED} AND NOT EXISTS (SELECT 1 FROM blocked WHERE a = @user AND b = @document)`),
      first: prepare(`WITH RECURSIVE ${SELVES},
        below(id) AS (SELECT b FROM selves CROSS JOIN grants ON a = id UNION SELECT b FROM below CROSS JOIN parent ON a = id ORDER BY 1)
        SELECT id FROM below WHERE id GLOB 'd:*' LIMIT @limit`),
    };
  }

  has(user: string, document: string): boolean {
    return this.statements.has.get({ user, document }) === 1;
  }

  allows(user: string, document: string): boolean {
    return this.statements.allows.get({ user, document }) === 1;
  }

  firstDocuments(user: string, limit: number): unknown[] {
    return this.statements.first.all({ user, limit });
  }
}

interface Store {
  load(text: string, options: { format: string; no_transaction: boolean }): void;
  query(sparql: string, options: { results_format: string }): string;
}

const iri = (text: string): string => `<u:${encodeURIComponent(text)}>`;

export class InOxigraph {
  private readonly store = new (load<{ Store: new () => Store }>('oxigraph').Store)();

  constructor(triples: Iterable<Triple<string>>) {
    const lines = Array.from(triples, (triple) => `${triple.map(iri).join(' ')} .\n`);
    this.store.load(lines.join(''), { format: 'application/n-triples', no_transaction: true });
  }

  /** The answers come as one text, which is several times as quick as an object for each. */
  targetsOf(pattern: string): (from: string) => string[] {
    const path = pattern.replace(/\w+/g, iri);
    return (from) =>
      this.store
        .query(`SELECT DISTINCT ?x WHERE { ${iri(from)} ${path} ?x }`, { results_format: 'text/tab-separated-values' })
        .split('\n')
        .slice(1, -1);
  }
}
