import { backend, configure, type Isa } from 'bitwalk';

export const ISA_NAMES: Record<Isa, string> = {
  avx512: 'AVX-512',
  avx2: 'AVX2',
  neon: 'NEON',
  portable: 'portable',
  typescript: 'TypeScript',
};

function isUsable(isa: Isa): boolean {
  const before = backend().isa;
  try {
    configure({ isa });
  } catch {
    return false;
  }
  configure({ isa: before });
  return true;
}

/** The kernels that run here, fastest first. */
export function usableIsas(): Isa[] {
  return (Object.keys(ISA_NAMES) as Isa[]).filter(isUsable);
}
