// Every 64-bit ARM CPU has NEON, so this needs neither a target switch nor a test at run time.
#include "../generic/prelude.h"

#ifdef BITWALK_ARM
#include <arm_neon.h>

#include "../generic/table.h"

namespace bitwalk {
namespace {

struct Neon : ScalarCells<Neon> {
  static constexpr const char* kName = "neon";
  static constexpr size_t kWords = 2;
  using Vector = uint64x2_t;

  static BITWALK_INLINE Vector load(const Word* from) { return vld1q_u64(from); }
  static BITWALK_INLINE void store(Word* to, Vector v) { vst1q_u64(to, v); }
  static BITWALK_INLINE Vector splat(Word word) { return vdupq_n_u64(word); }
  static BITWALK_INLINE Vector add(Vector a, Vector b) { return vaddq_u64(a, b); }

  template <Op op>
  static BITWALK_INLINE Vector apply(Vector a, Vector b) {
    if constexpr (op == Op::kAnd) return vandq_u64(a, b);
    if constexpr (op == Op::kOr) return vorrq_u64(a, b);
    if constexpr (op == Op::kXor) return veorq_u64(a, b);
    return op == Op::kNot ? veorq_u64(a, splat(kAllOnes)) : a;
  }
  template <int kBits>
  static BITWALK_INLINE Vector shiftLeft(Vector v) {
    return vshlq_n_u64(v, kBits);
  }
  template <int kBits>
  static BITWALK_INLINE Vector shiftRight(Vector v) {
    return vshrq_n_u64(v, kBits);
  }

  static BITWALK_INLINE Vector countBits(Vector v) {
    return vpaddlq_u32(vpaddlq_u16(vpaddlq_u8(vcntq_u8(vreinterpretq_u8_u64(v)))));
  }

  static BITWALK_INLINE uint32_t nonzeroWords(Vector v) {
    const Vector nonzero = vtstq_u64(v, v);
    return static_cast<uint32_t>((vgetq_lane_u64(nonzero, 0) & 1) | (vgetq_lane_u64(nonzero, 1) & 2));
  }

  static BITWALK_INLINE void transposeWords(Vector* v) {
    const Vector first = vzip1q_u64(v[0], v[1]);
    v[1] = vzip2q_u64(v[0], v[1]);
    v[0] = first;
  }

  static BITWALK_INLINE uint32_t nonzeroCells(const Cell* block) {
    static constexpr uint32_t kBits[kBlockCells] = {0x1,   0x2,   0x4,   0x8,   0x10,   0x20,   0x40,   0x80,
                                                    0x100, 0x200, 0x400, 0x800, 0x1000, 0x2000, 0x4000, 0x8000};
    uint32x4_t found = vdupq_n_u32(0);
    for (size_t i = 0; i < kBlockCells; i += 4) {
      const uint32x4_t cells = vld1q_u32(block + i);
      found = vorrq_u32(found, vandq_u32(vtstq_u32(cells, cells), vld1q_u32(kBits + i)));
    }
    return vaddvq_u32(found);
  }
};

}  // namespace

const Kernels kNeonKernels = kTableFor<Neon>;

}  // namespace bitwalk
#endif
