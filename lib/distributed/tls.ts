// Certificates for a rediss:// server. No message quotes one, since it may be a key.
import { createSecureContext, type SecureContext } from 'node:tls';
import { checkOptions } from '../support/checks.js';
import { failure, messageOf } from '../support/errors.js';

/** Certificates for a `rediss://` server. Each is the content of a PEM file, as for Node's `tls.connect`. */
export interface TlsOptions {
  /** The authorities to trust, in place of the public ones. */
  ca?: string | Uint8Array | readonly (string | Uint8Array)[] | undefined;
  /** The certificate that this client shows. Redis asks for one unless `tls-auth-clients` is off. */
  cert?: string | Uint8Array | undefined;
  /** The private key of `cert`. */
  key?: string | Uint8Array | undefined;
  /** The passphrase of `key`, if it is encrypted. */
  passphrase?: string | undefined;
  /** The name on the server's certificate, if it is not the host of the URL. */
  servername?: string | undefined;
}

/** Node takes any text for a list of no authorities, so a path in place of the content would fail much later. */
function checkPem(name: string, value: unknown): string {
  const text = ArrayBuffer.isView(value) ? new TextDecoder().decode(value as Uint8Array) : value;
  if (typeof text === 'string' && text.includes('-----BEGIN ')) return text;
  throw failure('BITWALK_INVALID_TYPE', `The TLS ${name} must be the content of a PEM file, with a line -----BEGIN …`);
}

/** @internal Left out of the declarations, which must not need Node's own types. */
export function checkTls(options: TlsOptions): { secureContext: SecureContext; servername: string | undefined } {
  if (typeof options !== 'object' || options === null) {
    throw failure('BITWALK_INVALID_TYPE', 'tls must be an object, such as { ca, cert, key }');
  }
  const given = checkOptions(options, ['ca', 'cert', 'key', 'passphrase', 'servername']);
  for (const name of ['passphrase', 'servername'] as const) {
    if (typeof (given[name] ?? '') !== 'string') throw failure('BITWALK_INVALID_TYPE', `tls.${name} must be a string`);
  }
  const ca = given.ca === undefined ? undefined : [given.ca].flat().map((pem) => checkPem('ca', pem));
  const cert = given.cert === undefined ? undefined : checkPem('cert', given.cert);
  const key = given.key === undefined ? undefined : checkPem('key', given.key);
  if (!cert !== !key) throw failure('BITWALK_INVALID_TYPE', 'A TLS client certificate needs both its cert and its key');
  const { passphrase, servername } = given;
  if (passphrase !== undefined && !key) throw failure('BITWALK_INVALID_TYPE', 'tls.passphrase needs tls.key');
  if (key?.includes('ENCRYPTED') && passphrase === undefined) {
    throw failure('BITWALK_INVALID_TYPE', 'The TLS key is encrypted; give tls.passphrase, or a decrypted key');
  }
  try {
    return { secureContext: createSecureContext({ ca, cert, key, passphrase }), servername };
  } catch (error) {
    throw failure('BITWALK_OUT_OF_RANGE', `The TLS certificate and key cannot be used: ${messageOf(error)}`);
  }
}
