// A Redis URL. No message quotes it: in a malformed one, any part may be the password.
import { isIP } from 'node:net';
import type { RedisOptions } from 'ioredis';
import { failure } from '../support/errors.js';
import { checkTls, type TlsOptions } from './tls.js';

export interface Address {
  /** The URL without its user and password. */
  readonly shown: string;
  readonly options: Pick<RedisOptions, 'host' | 'port' | 'db' | 'family' | 'username' | 'password' | 'tls'>;
}

const DEFAULT_PORT = 6379;
const PARAMETERS = ['db', 'family', 'password'];

function malformed(rule: string): Error {
  const form = 'redis://[[user]:password@]host[:port][/database], or rediss:// for TLS';
  return failure('BITWALK_OUT_OF_RANGE', `The Redis URL must have the form ${form}; ${rule}`);
}

/** A percent sign that starts no escape stands for itself. */
function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function tlsOf(protocol: string, host: string, given: TlsOptions | undefined): RedisOptions['tls'] {
  if (protocol === 'rediss:') {
    const checked = given === undefined ? undefined : checkTls(given);
    return { ...checked, servername: checked?.servername ?? (isIP(host) ? undefined : host) };
  }
  if (given === undefined) return undefined;
  throw failure('BITWALK_OUT_OF_RANGE', 'TLS certificates need a rediss:// URL; redis:// is not encrypted');
}

export function parseAddress(text: unknown, tls?: TlsOptions): Address {
  if (typeof text !== 'string' && !(text instanceof URL)) {
    throw failure('BITWALK_INVALID_TYPE', 'url must be a string or a URL, such as redis://localhost:6379');
  }
  const url = URL.canParse(String(text)) ? new URL(text) : undefined;
  if (!url || !/^rediss?:$/.test(url.protocol) || !url.hostname || /@/.test(url.pathname + url.search + url.hash)) {
    throw malformed('in a password, write / ? # as %2F %3F %23');
  }
  const { searchParams: query } = url;
  if (url.hash || [...query.keys()].some((name) => !PARAMETERS.includes(name))) {
    throw malformed(`the only parameters are ${PARAMETERS.join(', ')}`);
  }
  const databases = [url.pathname.replace(/^\/|\/$/g, ''), ...query.getAll('db')].filter(Boolean);
  const passwords = [decoded(url.password), ...query.getAll('password')].filter(Boolean);
  if ([databases, passwords, query.getAll('family')].some((given) => new Set(given).size > 1)) {
    throw malformed('give the database, the password and the family once each');
  }
  const db = databases[0] ?? '0';
  const family = query.get('family') ?? '0';
  if (!/^\d{1,9}$/.test(db) || !/^[046]$/.test(family)) throw malformed('the database is a number, and family 4 or 6');
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const port = Number(url.port || DEFAULT_PORT);
  return {
    shown: `${url.protocol}//${url.hostname}:${port}${Number(db) > 0 ? `/${db}` : ''}`,
    options: {
      host,
      port,
      db: Number(db),
      family: Number(family),
      username: decoded(url.username) || undefined,
      password: passwords[0] || process.env.BITWALK_REDIS_PASSWORD || undefined,
      tls: tlsOf(url.protocol, host, tls),
    },
  };
}
