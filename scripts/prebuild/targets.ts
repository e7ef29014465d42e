// The binaries that ship, and how Debian's compilers make each. `npm run check:install` loads every one of them.
import { prebuildify } from './prebuildify.js';
import { buildForWindows, WINDOWS_BINARY, WINDOWS_COMPILER } from './windows.js';

export interface Target {
  /** Its path inside prebuilds/. */
  name: string;
  compiler: string;
  /** The Debian package that brings what it needs, and a file that it needs besides the compiler. */
  debianPackage: string;
  needs?: string;
  build(): void | Promise<void>;
}

/** binding.gyp has the settings that `portable_libc` turns on. */
function linux(arch: string, libc: string, tools: string): Omit<Target, 'debianPackage'> {
  const compiler = `${tools}-g++`;
  const flags = [`--arch=${arch}`, `--libc=${libc}`, `--strip-bin=${tools}-strip`];
  // The packer's own flags, such as -march=native, must not reach a binary that ships.
  const cleared = { CPPFLAGS: '', CXXFLAGS: '', LDFLAGS: '' };
  const variables = { ...cleared, CXX: compiler, LINK: compiler, GYP_DEFINES: `portable_libc=${libc}` };
  return { name: `linux-${arch}/bitwalk.${libc}.node`, compiler, build: () => prebuildify(flags, variables) };
}

export const TARGETS: Target[] = [
  { ...linux('x64', 'glibc', 'x86_64-linux-gnu'), debianPackage: 'g++' },
  // glibc's compiler will do: on x64 the two C libraries agree on every type and function that the core uses.
  {
    ...linux('x64', 'musl', 'x86_64-linux-gnu'),
    debianPackage: 'musl-dev',
    needs: '/usr/lib/x86_64-linux-musl/libc.so',
  },
  { ...linux('arm64', 'glibc', 'aarch64-linux-gnu'), debianPackage: 'g++-aarch64-linux-gnu' },
  {
    name: WINDOWS_BINARY,
    compiler: WINDOWS_COMPILER,
    debianPackage: 'g++-mingw-w64-x86-64-posix',
    build: buildForWindows,
  },
];
