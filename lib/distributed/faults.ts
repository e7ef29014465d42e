// What the errors of Redis and of its connection mean.
import { messageOf } from '../support/errors.js';
import { printable } from '../support/text.js';
import type { Address } from './address.js';

/** Inside a script, Redis 6 puts the code after some text of its own. */
function hasReplyCode(error: unknown, codes: string): boolean {
  return isRefusal(error) && new RegExp(`(^|: -)(${codes}) `).test(messageOf(error));
}

export function isRefusal(error: unknown): boolean {
  return (error as Error | undefined)?.name === 'ReplyError';
}

/** The server is failing over or starting. Its name may soon lead to another one, so it calls for a new connection. */
export function isChangingOver(error: unknown): boolean {
  return hasReplyCode(error, 'READONLY|LOADING|MASTERDOWN|UNBLOCKED');
}

/** ioredis only reports this, and would then send every command to database 0. */
export function isRefusedDatabase(error: unknown): boolean {
  return isRefusal(error) && (error as { command?: { name?: string } }).command?.name === 'select';
}

/** A refusal that ends by itself, and gets as long as silence does. */
export function isPassing(error: unknown): boolean {
  return isChangingOver(error) || hasReplyCode(error, 'BUSY|NOREPLICAS|TRYAGAIN');
}

function tlsRemedy(code: string): string | undefined {
  if (/SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)/.test(code)) return 'to trust a private CA, give tls.ca or --redis-ca';
  // A server that turns a client away may close before its reason has been read.
  if (/ALERT_(CERTIFICATE|BAD_CERT|UNKNOWN_CA|HANDSHAKE)|ECONNRESET|EPIPE/.test(code)) {
    return 'if it asks for a client certificate, give one that it trusts: tls.cert and tls.key, or --redis-cert and --redis-key';
  }
  return undefined;
}

/** The message of an error, fit to be shown, with the remedy if one is known. */
export function explain(thrown: unknown, { options: { password, tls } }: Address): string {
  if (hasReplyCode(thrown, 'OOM')) {
    return 'it is out of memory (OOM); raise its maxmemory, or ask for counts or files, which send no pairs through it';
  }
  const error: unknown = (thrown as AggregateError | undefined)?.errors?.[0] ?? thrown;
  const { code: anyCode, reason } = (error ?? {}) as { code?: unknown; reason?: string };
  // The codes of BullMQ are numbers.
  const code = String(anyCode);
  // OpenSSL's `reason` is its message without the names of its own source files.
  const message = (code.startsWith('ERR_SSL') && reason ? reason : messageOf(error))
    // A server that does not know a command repeats its arguments, perhaps cut short.
    .replace(/,? with args beginning with.*/s, '')
    .replace(/^ERR Error running script .*: -| script: \w+, on @user_script.*/s, '');
  const remedy = tls && tlsRemedy(code);
  return printable(password ? message.replaceAll(password, '***') : message) + (remedy ? `; ${remedy}` : '');
}
