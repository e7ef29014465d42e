#include "kernels.h"

#ifdef BITWALK_X86
#ifdef _MSC_VER
#include <immintrin.h>
#else
#include <cpuid.h>
#endif
#endif

namespace bitwalk {

#ifdef BITWALK_X86
namespace {

struct CpuidLeaf {
  uint32_t eax, ebx, ecx, edx;
};

CpuidLeaf cpuid(uint32_t leaf) {
#ifdef _MSC_VER
  int out[4];
  __cpuidex(out, static_cast<int>(leaf), 0);
  return {uint32_t(out[0]), uint32_t(out[1]), uint32_t(out[2]), uint32_t(out[3])};
#else
  CpuidLeaf out{};
  __cpuid_count(leaf, 0, out.eax, out.ebx, out.ecx, out.edx);
  return out;
#endif
}

// The registers that the operating system saves when it switches threads.
uint32_t savedRegisters() {
#ifdef _MSC_VER
  return static_cast<uint32_t>(_xgetbv(0));
#else
  uint32_t low = 0;
  uint32_t high = 0;
  __asm__ volatile("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
  return low;
#endif
}

bool hasAll(uint32_t flags, uint32_t wanted) { return (flags & wanted) == wanted; }

bool canRunAvx2() {
  constexpr uint32_t kPopcntOsxsaveAvx = 1U << 23 | 1U << 27 | 1U << 28;
  constexpr uint32_t kBmi1Avx2Bmi2 = 1U << 3 | 1U << 5 | 1U << 8;
  constexpr uint32_t kXmmYmm = 0x06;
  return cpuid(0).eax >= 7 && hasAll(cpuid(1).ecx, kPopcntOsxsaveAvx) && hasAll(savedRegisters(), kXmmYmm) &&
         hasAll(cpuid(7).ebx, kBmi1Avx2Bmi2);
}

bool canRunAvx512() {
  constexpr uint32_t kFoundationDqBwVl = 1U << 16 | 1U << 17 | 1U << 30 | 1U << 31;
  constexpr uint32_t kVbmiVbmi2GfniVpopcntdq = 1U << 1 | 1U << 6 | 1U << 8 | 1U << 14;
  constexpr uint32_t kMaskZmm = 0xe0;
  return canRunAvx2() && hasAll(savedRegisters(), kMaskZmm) && hasAll(cpuid(7).ebx, kFoundationDqBwVl) &&
         hasAll(cpuid(7).ecx, kVbmiVbmi2GfniVpopcntdq);
}

}  // namespace
#endif

std::vector<const Kernels*> usableKernels() {
  std::vector<const Kernels*> usable;
#if defined(BITWALK_X86)
  if (canRunAvx512()) usable.push_back(&kAvx512Kernels);
  if (canRunAvx2()) usable.push_back(&kAvx2Kernels);
#elif defined(BITWALK_ARM)
  usable.push_back(&kNeonKernels);
#endif
  usable.push_back(&kPortableKernels);
  return usable;
}

}  // namespace bitwalk
