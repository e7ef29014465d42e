/* global __dirname, process */
// A hash of the core's sources. Every build writes it into the binary, and the library takes only a binary with its own.
// It is plain JavaScript, because binding.gyp runs it in an installed package too.
const { createHash } = require('node:crypto');
const { readdirSync, readFileSync } = require('node:fs');
const { join } = require('node:path');

/** The tarball has no prebuilt/ and no test/. Hidden files are those of editors and archivers. */
const isSource = (name) => /\.(cc|h)$/.test(name) && !/^(prebuilt|test)\/|(^|\/)\./.test(name);

exports.fingerprint = (folder = __dirname) => {
  const names = readdirSync(folder, { recursive: true }).map((name) => name.replaceAll('\\', '/'));
  // Git may check the same sources out with other line ends.
  const textOf = (name) => readFileSync(join(folder, name), 'utf8').replaceAll('\r\n', '\n');
  const files = ['../binding.gyp', ...names.filter(isSource).sort()].map((name) => [name, textOf(name)]);
  return createHash('sha256').update(JSON.stringify(files)).digest('hex').slice(0, 16);
};

if (require.main === module) process.stdout.write(exports.fingerprint());
