#pragma once

#include <immintrin.h>

#include "../../generic/prelude.h"

namespace bitwalk {

struct Avx512 {
  static constexpr const char* kName = "avx512";
  static constexpr size_t kWords = 8;
  using Vector = __m512i;

  static BITWALK_INLINE Vector load(const void* from) { return _mm512_loadu_si512(from); }
  static BITWALK_INLINE void store(void* to, Vector v) { _mm512_storeu_si512(to, v); }
  static BITWALK_INLINE Vector splat(Word word) { return _mm512_set1_epi64(static_cast<long long>(word)); }
  static BITWALK_INLINE Vector add(Vector a, Vector b) { return _mm512_add_epi64(a, b); }
  static BITWALK_INLINE Vector countBits(Vector v) { return _mm512_popcnt_epi64(v); }
  static BITWALK_INLINE uint32_t nonzeroWords(Vector v) { return _mm512_test_epi64_mask(v, v); }

  template <Op op>
  static BITWALK_INLINE Vector apply(Vector a, Vector b) {
    if constexpr (op == Op::kAnd) return _mm512_and_si512(a, b);
    if constexpr (op == Op::kOr) return _mm512_or_si512(a, b);
    if constexpr (op == Op::kXor) return _mm512_xor_si512(a, b);
    return op == Op::kNot ? _mm512_xor_si512(a, splat(kAllOnes)) : a;
  }
  template <int kBits>
  static BITWALK_INLINE Vector shiftLeft(Vector v) {
    return _mm512_slli_epi64(v, kBits);
  }
  template <int kBits>
  static BITWALK_INLINE Vector shiftRight(Vector v) {
    return _mm512_srli_epi64(v, kBits);
  }

  // Three perfect shuffles of 64 words swap their row and column numbers.
  static BITWALK_INLINE void transposeWords(Vector* v) {
    const Vector low = _mm512_setr_epi64(0, 8, 1, 9, 2, 10, 3, 11);
    const Vector high = _mm512_setr_epi64(4, 12, 5, 13, 6, 14, 7, 15);
    BITWALK_UNROLL
    for (int round = 0; round < 3; round++) {
      Vector mixed[8];
      BITWALK_UNROLL
      for (size_t i = 0; i < 8; i++)
        mixed[i] = _mm512_permutex2var_epi64(v[i / 2], i % 2 == 0 ? low : high, v[i / 2 + 4]);
      BITWALK_UNROLL
      for (size_t i = 0; i < 8; i++) v[i] = mixed[i];
    }
  }

  // Moves the chosen cells to the front, and leaves rubbish after them. The form that leaves zeros is slower on Zen,
  // where it waits for whatever its register held before.
  static BITWALK_INLINE Vector compress(__mmask16 chosen, Vector v) { return _mm512_mask_compress_epi32(v, chosen, v); }

  // The rest are the operations of ScalarCells.
  static BITWALK_INLINE __mmask16 firstCells(size_t count) {
    return static_cast<__mmask16>(_bzhi_u32(0xffff, static_cast<unsigned>(count)));
  }

  static BITWALK_INLINE void orCells(Cell* out, const Cell* in, size_t count) {
    for (; count > kBlockCells; count -= kBlockCells, out += kBlockCells, in += kBlockCells) {
      store(out, _mm512_or_si512(load(out), load(in)));
    }
    // An accumulator has a spare block at its end.
    store(out, _mm512_or_si512(load(out), _mm512_maskz_loadu_epi32(firstCells(count), in)));
  }

  static BITWALK_INLINE void copyCells(Cell* out, const Cell* in, size_t count) {
    for (; count > kBlockCells; count -= kBlockCells, out += kBlockCells, in += kBlockCells) store(out, load(in));
    _mm512_mask_storeu_epi32(out, firstCells(count), load(in));
  }

  static BITWALK_INLINE void clearCells(Cell* block, uint32_t chosen) {
    store(block, _mm512_maskz_mov_epi32(static_cast<__mmask16>(~chosen), load(block)));
  }

  static BITWALK_INLINE void setFlags(uint8_t* flags, size_t count) {
    const Vector ones = _mm512_set1_epi8(1);
    for (; count > 64; count -= 64, flags += 64) store(flags, ones);
    _mm512_mask_storeu_epi8(flags, _bzhi_u64(kAllOnes, static_cast<unsigned>(count)), ones);
  }

  static BITWALK_INLINE uint32_t nonzeroCells(const Cell* block) {
    return _mm512_test_epi32_mask(load(block), load(block));
  }

  // Compresses in registers: some CPUs are very slow to compress straight into memory.
  static BITWALK_INLINE size_t compressCells(Cell* positions, Cell* cells, const Cell* block, uint32_t chosen,
                                             uint32_t firstPosition) {
    const auto mask = static_cast<__mmask16>(chosen);
    const auto count = static_cast<size_t>(_mm_popcnt_u32(chosen));
    const Vector numbers = _mm512_add_epi32(_mm512_set1_epi32(static_cast<int>(firstPosition)),
                                            _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15));
    _mm512_mask_storeu_epi32(positions, firstCells(count), compress(mask, numbers));
    _mm512_mask_storeu_epi32(cells, firstCells(count), compress(mask, load(block)));
    return count;
  }

  static BITWALK_INLINE size_t listPlaces(uint32_t* out, Word word, uint32_t base) {
    const Vector numbers =
        _mm512_add_epi8(_mm512_mullo_epi64(_mm512_setr_epi64(0, 1, 2, 3, 4, 5, 6, 7), splat(0x0808080808080808)),
                        splat(0x0706050403020100));
    Vector places = _mm512_mask_compress_epi8(numbers, word, numbers);
    const size_t count = bitwalk::countBits(word);
    size_t done = 0;
    do {
      store(out + done, _mm512_add_epi32(_mm512_set1_epi32(static_cast<int>(base)),
                                         _mm512_cvtepu8_epi32(_mm512_castsi512_si128(places))));
      places = _mm512_alignr_epi32(places, places, 4);
    } while ((done += kBlockCells) < count);
    return count;
  }

  static BITWALK_INLINE Word takeFlags(uint8_t* flags) {
    const Word found = _mm512_test_epi8_mask(load(flags), load(flags));
    store(flags, splat(0));
    return found;
  }
};

}  // namespace bitwalk
