#!/usr/bin/env bash
# Installs the package into empty folders outside the checkout, in each way that users do, and runs it there.
# The git install takes the last commit; the others take the working tree.
set -euo pipefail
cd "$(dirname "$0")/.."
root=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
unset BITWALK_ISA BITWALK_ADDON NODE_PATH

fail() {
  echo "FAILED: $1" >&2
  exit 1
}

quietly() {
  "$@" >"$work/log" 2>&1 || { cat "$work/log"; fail "$*"; }
}

without_compiler() {
  CC=false CXX=false "$@"
}

start_project() {
  echo "== install: $1"
  cd "$(mktemp -d -p "$work")"
  echo '{ "private": true }' >package.json
  awk '/^```js$/ { inside = 1; next } inside && /^```$/ { exit } inside' "$root/README.md" >readme.mjs
  printf 'a,b\nb,c\n' >edges.csv
}

install() {
  quietly npm install --prefer-offline --no-audit --no-fund "$@"
}

# Runs the README's example and the command, on the native core or on the fallback.
expect_backend() {
  local kind=$1 isa warnings
  node readme.mjs >out 2>err || { cat err; fail "the README's example"; }
  sed -n 's|^console.log(.*// → ||p' readme.mjs | diff - out || fail "the README's example prints something else"
  [ "$(npx --no bitwalk closure edges.csv --no-header --json 2>/dev/null)" = '{"nodes":3,"edges":2,"components":3,"pairs":3}' ] ||
    fail "the command"
  isa=$(node --no-warnings --print "require('bitwalk').backend().isa")
  warnings=$(grep -c 'native core did not load (.\+).*npm rebuild bitwalk' err || true)
  if [ "$kind" = native ]; then
    [ "$isa" != typescript ] && [ ! -s err ] || fail "expected the native core, and got $isa: $(cat err)"
  else
    [ "$isa" = typescript ] && [ "$warnings" = 1 ] || fail "expected the fallback with one warning: $(cat err)"
  fi
}

quietly npm pack --pack-destination "$work"
tarball=$(echo "$work"/bitwalk-*.tgz)
tar -tzf "$tarball" >"$work/files"
grep 'prebuilds/' "$work/files"
! grep -E '^package/(examples|test|bench|build)/' "$work/files" || fail "the tarball holds more than the product"
if command -v aarch64-linux-gnu-g++ >/dev/null; then
  grep -q prebuilds/linux-arm64 "$work/files" || fail "the tarball has no binary for arm64"
fi
npx publint --strict run "$tarball"
# Every Node that the package supports can require an ES module, which attw cannot know.
npx attw "$tarball" --profile esm-only --format table-flipped

start_project "the tarball, with no scripts and no compiler"
without_compiler install --ignore-scripts "$tarball"
expect_backend native

echo "== install: import, require and strict TypeScript"
cat >both.cjs <<'JS'
const assert = require('node:assert');
import('bitwalk').then(({ Graph, SobolSequence }) => {
  assert.equal(require('bitwalk/graph').Graph, Graph);
  assert.equal(new (require('bitwalk/points').SobolSequence)(4, 2).getCoordinate(1, 0), 0.5);
  assert.equal(require('bitwalk').SobolSequence, SobolSequence);
  return Graph.fromIndices(1000, [0], [1]).closureAsync().then((closure) => assert.equal(closure.count(), 1));
});
JS
node both.cjs
cp readme.mjs typed.mts
cat >>typed.mts <<'TS'
import { BitMatrix, BooleanMatrix } from 'bitwalk/bits';
const power: BooleanMatrix = BooleanMatrix.identity(2).power(3n);
// @ts-expect-error The two algebras do not mix.
export const mixed = () => BitMatrix.identity(2).multiply(power);
TS
"$root/node_modules/.bin/tsc" --strict --exactOptionalPropertyTypes --module nodenext --target es2022 typed.mts
node typed.mjs | diff - out

binary=$(echo node_modules/bitwalk/prebuilds/"$(node --print "process.platform + '-' + process.arch")"/*.node)
echo "== install: a binary that is cut short"
truncate --size 50000 "$binary"
expect_backend fallback
echo "== install: a binary that is no binary"
echo rubbish >"$binary"
expect_backend fallback

start_project "no binary, and a compiler that fails"
tar -xzf "$tarball" && rm -r package/prebuilds && tar -czf source.tgz package
without_compiler install --foreground-scripts ./source.tgz
grep -q 'gyp ERR!' "$work/log" || fail "no build was tried"
expect_backend fallback

start_project "a git URL, built from source"
JOBS=max install "git+file://$root"
[ -f node_modules/bitwalk/build/Release/bitwalk.node ] || fail "nothing was built"
expect_backend native
echo "Every way of installing works."
