// The table of formats. To add one, write its reader (see reader.ts), and give it a row here and a name in options.ts.
import { once } from '../late-code.js';
import { bad } from '../text/fault.js';
import { isAdjacency, openAdjacency } from './adjacency/reader.js';
import type { Head } from './head.js';
import { DimacsReader } from './numbered/dimacs.js';
import { MatrixMarketReader } from './numbered/matrix-market.js';
import { type GraphFormat, type ParseOptions, refuseOptions, TABLE_OPTIONS } from './options.js';
import type { FormatReader, ReaderSetting } from './reader.js';
import { refuseOtherFormats } from './refused-formats.js';
import { EDGE_LIST_BANNER } from './table/cell-words.js';
import { openTable } from './table/reader.js';
import { isTgf, TgfReader } from './tgf/reader.js';

export interface Format {
  title: string;
  /** Whether a file is of this format. */
  sniff?: (head: Head, options: ParseOptions) => boolean;
  /** Those of `TABLE_OPTIONS` that it heeds. */
  heeds: readonly (typeof TABLE_OPTIONS)[number][];
  /** A reader that is large, or needs a package, is imported only here. */
  open: (setting: ReaderSetting) => FormatReader | Promise<FormatReader>;
}

const DOT_COMMENT = /\/\*[^]*?\*\/|(\/\/|^#)[^\r\n]*/gm;
const DOT = /^(strict\s+)?(di)?graph\b\s*("(?:[^"\\]|\\[^])*"|<[^{]*>|[\w.\x80-\xff-]+)?\s*\{/i;
const JSON_OPENING = /^(\{\s*("(?:[^"\\\n]|\\.)*("\s*:|$)|\}\s*($|\{))|\[\s*(\{\s*["}]|\[\s*["\d[\]-]|\]\s*$))/;
/** A line such as `["a", "b"]`. */
const JSON_ROW = /^\[\s*("(?:[^"\\\n]|\\.)*"|-?[\d.]+)\s*,[^\r\n]*\][ \t]*([\r\n]|$)/;
const TRIPLE = /^(<[^\s<>]*>|_:\S+)[ \t]*<[^\s<>]*>[ \t]*[<_"]([^\r\n]*\.[ \t]*(#.*)?[\r\n]|[^\r\n]*$)/;
/** The declaration, the document type and comments may come before the first element. */
const XML_ROOT = /<(?![?!])(?:[\w.-]+:)?([\w.-]+)[\s>/]/;

const dotCode = once(() => import('./dot/reader.js'));
const jsonCode = once(() => import('./json/reader.js'));
const xmlCode = once(() => import('./xml/reader.js'));
const triplesCode = once(() => import('./ntriples/reader.js'));

function xml(root: 'graphml' | 'gexf', title: string): Format {
  const sniff: Format['sniff'] = ({ opening, text }) =>
    /^<([?!]|([\w.-]+:)?(graphml|gexf)[\s>/])/.test(opening) &&
    XML_ROOT.exec(text.replace(/<!--[^]*?(-->|$)/g, ''))?.[1] === root;
  return {
    title,
    sniff,
    heeds: ['names'],
    open: async (setting) => new (await xmlCode()).XmlGraphReader(setting, root),
  };
}

const TABLE: Format = { title: 'a table', heeds: TABLE_OPTIONS.filter((name) => name !== 'at'), open: openTable };

/** The first whose `sniff` holds is taken. Tables have no mark, so they are what is left. */
const FORMATS: Record<GraphFormat, Format> = {
  edgelist: TABLE,
  csv: TABLE,
  mtx: {
    title: 'Matrix Market',
    sniff: (head) => head.opensWith(/^[^",]*%\s*matrixmarket/i),
    heeds: [],
    open: (setting) => new MatrixMarketReader(setting),
  },
  dimacs: {
    title: 'DIMACS',
    // An arc with no problem line above it counts too, so that it gets this format's error.
    sniff: (head) => head.opensWith(/^(p\s+[a-z]+|a\s+\d+)\s+\d+\s+\d+\s*$/i),
    heeds: [],
    open: (setting) => new DimacsReader(setting),
  },
  dot: {
    title: 'DOT',
    sniff: ({ opening }) =>
      /^(strict|digraph|graph)/i.test(opening) &&
      [opening, opening.replace(DOT_COMMENT, ' ')].some((text) => DOT.test(text)),
    heeds: ['names', 'kind'],
    open: async (setting) => new (await dotCode()).DotReader(setting),
  },
  json: {
    title: 'JSON',
    sniff: ({ opening }) => JSON_OPENING.test(opening) || JSON_ROW.test(opening),
    heeds: TABLE_OPTIONS.filter((name) => name !== 'delimiter'),
    open: async (setting) => new (await jsonCode()).JsonReader(setting),
  },
  graphml: xml('graphml', 'GraphML'),
  gexf: xml('gexf', 'GEXF'),
  ntriples: {
    title: 'N-Triples',
    sniff: ({ opening }) => TRIPLE.test(opening),
    heeds: [],
    open: async (setting) => new (await triplesCode()).NTriplesReader(setting),
  },
  tgf: { title: 'TGF', sniff: isTgf, heeds: ['names'], open: (setting) => new TgfReader(setting) },
  adjacency: {
    title: 'lists of neighbours',
    sniff: isAdjacency,
    heeds: ['header', 'delimiter', 'nulls', 'split'],
    open: openAdjacency,
  },
};
const SNIFFED = Object.values(FORMATS).filter(({ sniff }) => sniff);

/** The reader for the format that the caller named, or else for the one that the file's head shows. */
export async function openReader(given: ReaderSetting): Promise<FormatReader> {
  const { head } = given;
  if (/^version https:\/\/(git-lfs|hawser)\.github\.com\/spec\//.test(head.top))
    throw bad('this is a Git LFS pointer, not the data; fetch it with "git lfs pull"');
  const { format: named = 'edgelist', header = false } = given.options;
  const hasBanner = head.top.startsWith(EDGE_LIST_BANNER);
  const options = hasBanner ? { ...given.options, format: named, header, delimiter: ' ' } : given.options;
  const format = options.format ? FORMATS[options.format] : SNIFFED.find(({ sniff }) => sniff?.(head, options));
  if (!format) refuseOtherFormats(head);
  const { title, heeds, open } = format ?? TABLE;
  refuseOptions(given.options, heeds, title);
  return open(hasBanner ? { ...given, options } : given);
}
