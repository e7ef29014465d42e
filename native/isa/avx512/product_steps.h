// The two ways to step through a word in lane_product.h.
#pragma once

#include "vectors.h"

namespace bitwalk {

// GFNI multiplies each byte by an 8 × 8 matrix over GF(2).
struct AffineSteps {
  using Vector = Avx512::Vector;
  static constexpr Ring kRing = Ring::kGf2;
  static constexpr size_t kStepsInWord = 8;
  static constexpr size_t kOperatorWords = 1;
  static constexpr size_t kBlockRows = 2048;
  static constexpr size_t kPanelWords = 16;

  static BITWALK_INLINE void split(const Vector* bytes, Vector* steps) { std::copy_n(bytes, 8, steps); }
  static BITWALK_INLINE Vector loadOperator(const Word* at) { return Avx512::splat(*at); }
  static BITWALK_INLINE Vector map(Vector step, Vector matrix) {
    return _mm512_gf2p8affine_epi64_epi8(step, matrix, 0);
  }

  // The instruction wants a block's columns as bytes, last first. It can do that transposition itself, once each
  // block's rows lie in one word, last first.
  static BITWALK_INLINE void buildOperators(Word* out, const Word* rows) {
    const Vector byteNumbers =
        _mm512_mullo_epi64(_mm512_setr_epi64(0, 1, 2, 3, 4, 5, 6, 7), Avx512::splat(kAllOnes / 255));
    const Vector gather = _mm512_add_epi8(byteNumbers, Avx512::splat(0x0008101820283038));
    BITWALK_UNROLL
    for (size_t i = 0; i < kWordBits; i += 8) {
      const Vector blocks = _mm512_permutexvar_epi8(gather, Avx512::load(rows + i));
      Avx512::store(out + i, map(Avx512::splat(0x0102040810204080), blocks));
    }
  }
};

// GFNI cannot OR, so `vpermb` looks six bits up in a table of 64 bytes. Eight steps take the low six bits of each byte,
// and three more take the top two bits of bytes 0 to 2, 3 to 5, and 6 and 7.
struct LookupSteps {
  using Vector = Avx512::Vector;
  static constexpr Ring kRing = Ring::kBoolean;
  static constexpr size_t kStepsInWord = 11;
  static constexpr size_t kOperatorWords = 8;
  static constexpr size_t kBlockRows = 4096;
  static constexpr size_t kPanelWords = 4;

  static BITWALK_INLINE void split(const Vector* bytes, Vector* steps) {
    std::copy_n(bytes, 8, steps);
    std::fill_n(steps + 8, 3, Avx512::splat(0));
    BITWALK_UNROLL
    for (unsigned i = 0; i < 8; i++) {
      const Vector top = _mm512_and_si512(bytes[i], Avx512::splat(0xc0c0c0c0c0c0c0c0));
      steps[8 + i / 3] = _mm512_or_si512(steps[8 + i / 3], _mm512_srlv_epi64(top, Avx512::splat(6 - i % 3 * 2)));
    }
  }
  static BITWALK_INLINE Vector loadOperator(const Word* at) {
    Vector table = Avx512::load(at);
#ifdef __GNUC__
    // GCC would load the table again for each use, and then the loads limit the product.
    __asm__("" : "+v"(table));
#endif
    return table;
  }
  static BITWALK_INLINE Vector map(Vector step, Vector table) { return _mm512_permutexvar_epi8(step, table); }

  static BITWALK_INLINE void buildOperators(Word* out, const Word* rows) {
    for (size_t step = 0; step < 8; step++, out += 8 * kOperatorWords) buildTables(out, rows + 8 * step, 2, 3);
    for (size_t step = 0; step < 3; step++, out += 8 * kOperatorWords) {
      buildTables(out, rows + 24 * step + 6, 8, step < 2 ? 3 : 2);
    }
  }

 private:
  // The eight unions of three rows, as words.
  static BITWALK_INLINE Vector unions(Word first, Word second, Word third) {
    Vector sums = _mm512_maskz_mov_epi64(0xaa, Avx512::splat(first));
    sums = _mm512_mask_or_epi64(sums, 0xcc, sums, Avx512::splat(second));
    return _mm512_mask_or_epi64(sums, 0xf0, sums, Avx512::splat(third));
  }

  // The tables of one step, whose rows come in two or three pairs, `apart` rows from one pair to the next.
  static BITWALK_INLINE void buildTables(Word* out, const Word* rows, size_t apart, size_t pairs) {
    const Vector low = unions(rows[0], rows[1], rows[apart]);
    const Vector high = unions(rows[apart + 1], pairs > 2 ? rows[2 * apart] : 0, pairs > 2 ? rows[2 * apart + 1] : 0);
    // Entry 8h + l of table j is byte j of high[h] | low[l]. With `low` transposed, its part is one word repeated,
    // which a load spreads without a shuffle.
    const Vector byteNumbers =
        _mm512_mullo_epi64(_mm512_setr_epi64(0, 1, 2, 3, 4, 5, 6, 7), Avx512::splat(kAllOnes / 255));
    Word lowBytes[8];
    Avx512::store(lowBytes, map(_mm512_add_epi8(byteNumbers, Avx512::splat(0x3830282018100800)), low));
#ifdef __GNUC__
    __asm__("" : "+m"(lowBytes));  // Or the compiler turns those loads back into shuffles.
#endif
    BITWALK_UNROLL
    for (size_t j = 0; j < 8; j++) {
      const Vector highIndex = _mm512_add_epi8(Avx512::shiftLeft<3>(byteNumbers), Avx512::splat(j * (kAllOnes / 255)));
      Avx512::store(out + j * kOperatorWords, _mm512_or_si512(Avx512::splat(lowBytes[j]), map(highIndex, high)));
    }
  }
};

}  // namespace bitwalk
