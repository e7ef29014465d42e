#include "../generic/prelude.h"

#ifdef BITWALK_X86
#include <immintrin.h>

BITWALK_TARGET_BEGIN("avx2,bmi,bmi2,popcnt")
#include "../generic/table.h"

namespace bitwalk {
namespace {

struct Avx2 : ScalarCells<Avx2> {
  static constexpr const char* kName = "avx2";
  static constexpr size_t kWords = 4;
  using Vector = __m256i;

  static BITWALK_INLINE Vector load(const void* from) { return _mm256_loadu_si256(static_cast<const Vector*>(from)); }
  static BITWALK_INLINE void store(void* to, Vector v) { _mm256_storeu_si256(static_cast<Vector*>(to), v); }
  static BITWALK_INLINE Vector splat(Word word) { return _mm256_set1_epi64x(static_cast<long long>(word)); }
  static BITWALK_INLINE Vector add(Vector a, Vector b) { return _mm256_add_epi64(a, b); }

  template <Op op>
  static BITWALK_INLINE Vector apply(Vector a, Vector b) {
    if constexpr (op == Op::kAnd) return _mm256_and_si256(a, b);
    if constexpr (op == Op::kOr) return _mm256_or_si256(a, b);
    if constexpr (op == Op::kXor) return _mm256_xor_si256(a, b);
    return op == Op::kNot ? _mm256_xor_si256(a, splat(kAllOnes)) : a;
  }
  template <int kBits>
  static BITWALK_INLINE Vector shiftLeft(Vector v) {
    return _mm256_slli_epi64(v, kBits);
  }
  template <int kBits>
  static BITWALK_INLINE Vector shiftRight(Vector v) {
    return _mm256_srli_epi64(v, kBits);
  }

  // Looks up each half byte's count, and sums the bytes of each word.
  static BITWALK_INLINE Vector countBits(Vector v) {
    const Vector counts = _mm256_broadcastsi128_si256(_mm_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4));
    const Vector nibble = _mm256_set1_epi8(0x0f);
    const Vector low = _mm256_shuffle_epi8(counts, _mm256_and_si256(v, nibble));
    const Vector high = _mm256_shuffle_epi8(counts, _mm256_and_si256(shiftRight<4>(v), nibble));
    return _mm256_sad_epu8(_mm256_add_epi8(low, high), splat(0));
  }

  static BITWALK_INLINE uint32_t nonzeroWords(Vector v) {
    return static_cast<uint32_t>(_mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpeq_epi64(v, splat(0))))) ^ 0xfU;
  }

  static BITWALK_INLINE void transposeWords(Vector* v) {
    const Vector even01 = _mm256_unpacklo_epi64(v[0], v[1]);
    const Vector odd01 = _mm256_unpackhi_epi64(v[0], v[1]);
    const Vector even23 = _mm256_unpacklo_epi64(v[2], v[3]);
    const Vector odd23 = _mm256_unpackhi_epi64(v[2], v[3]);
    v[0] = _mm256_permute2x128_si256(even01, even23, 0x20);
    v[1] = _mm256_permute2x128_si256(odd01, odd23, 0x20);
    v[2] = _mm256_permute2x128_si256(even01, even23, 0x31);
    v[3] = _mm256_permute2x128_si256(odd01, odd23, 0x31);
  }

  static BITWALK_INLINE uint32_t zeroCells(const Cell* eight) {
    return static_cast<uint32_t>(_mm256_movemask_ps(_mm256_castsi256_ps(_mm256_cmpeq_epi32(load(eight), splat(0)))));
  }
  static BITWALK_INLINE uint32_t nonzeroCells(const Cell* block) {
    return (zeroCells(block) | zeroCells(block + 8) << 8) ^ 0xffffU;
  }

  static BITWALK_INLINE Word takeFlags(uint8_t* flags) {
    const auto low = static_cast<uint32_t>(_mm256_movemask_epi8(shiftLeft<7>(load(flags))));
    const auto high = static_cast<uint32_t>(_mm256_movemask_epi8(shiftLeft<7>(load(flags + 32))));
    std::memset(flags, 0, 64);
    return low | Word{high} << 32;
  }
};

}  // namespace

const Kernels kAvx2Kernels = kTableFor<Avx2>;

}  // namespace bitwalk
BITWALK_TARGET_END
#endif
