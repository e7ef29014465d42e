// peak affine | lookup | load
// The instruction at the heart of each product, on registers or one cache line, with nothing else to wait for.
// The "setting" is the number of bit multiply-adds that one call stands for.
#include <immintrin.h>

#include "driver.h"

namespace {

constexpr size_t kRounds = 1 << 16;
constexpr size_t kInRound = 12;

#if defined(__GFNI__) && defined(__AVX512VBMI__)
template <bool kAffine>
void runMaps() {
  const __m512i in = _mm512_set1_epi64(0x0102040810204080);
  for (size_t round = 0; round < kRounds; round++) {
#pragma GCC unroll 12
    for (size_t i = 0; i < kInRound; i++) {
      __m512i out;
      if (kAffine) __asm__ volatile("vgf2p8affineqb $0, %1, %1, %0" : "=&v"(out) : "v"(in));
      if (!kAffine) __asm__ volatile("vpermb %1, %1, %0" : "=&v"(out) : "v"(in));
    }
  }
}
#endif

void runLoads() {
  alignas(64) static __m256i entries[kInRound];
  for (size_t round = 0; round < kRounds; round++) {
#pragma GCC unroll 12
    for (const __m256i& entry : entries) __asm__ volatile("vmovdqa %0, %%ymm0" : : "m"(entry) : "xmm0");
  }
}

Setting settingOf(size_t bitsEach, void (*run)()) { return {std::to_string(kRounds * kInRound * bitsEach), run}; }

}  // namespace

int main(int, char** argv) {
  const std::string job = argv[1];
  Setting setting = settingOf(256 * 8, runLoads);
#if defined(__GFNI__) && defined(__AVX512VBMI__)
  if (job == "affine") setting = settingOf(512 * 8, runMaps<true>);
  if (job == "lookup") setting = settingOf(512 * 6, runMaps<false>);
#endif
  return serve({setting}, [] { return ""; });
}
