// The dense product by the method of Four Russians: tables of all sums of a few rows of B, small enough to stay in the
// first-level cache, are looked up with the bits of A. A load of eight rows' sum beats a byte shuffle of four.
#pragma once

#include "transpose.h"

namespace bitwalk {

template <class Isa, Ring ring>
class FourRussians {
  using Vector = typename Isa::Vector;
  static constexpr Op kAdd = additionOf(ring);
  static constexpr size_t kBlockRows = 4096;
  static constexpr size_t kTileRows = 8;
  // A pass takes half a word of A, and half a cache line of B and the result.
  static constexpr size_t kPassBits = 32;
  static constexpr size_t kEntryWords = 4;
  static constexpr size_t kEntryVectors = kEntryWords / Isa::kWords;
  static constexpr size_t kTableWords = kPassBits / 8 * 256 * kEntryWords;
  // With fewer rows than this, 8-bit tables cost more to build than they save over 4-bit ones.
  static constexpr size_t kRowsForWideTables = 256;

  static void packA(const MatrixView& block, Word* packed) {
    gatherColumns<Isa>(packed, roundUp(block.rows, kTileRows), block);
  }

  static void packB(const MatrixView& strip, Word* packed) {
    const size_t paddedRows = roundUp(strip.rows, kWordBits);
    for (size_t first = 0; first < strip.words(); first += kEntryWords, packed += paddedRows * kEntryWords) {
      const size_t words = std::min(kEntryWords, strip.words() - first);
      for (size_t i = 0; i < strip.rows; i++) {
        BITWALK_UNROLL
        for (size_t w = 0; w < kEntryWords; w++) packed[i * kEntryWords + w] = w < words ? strip.row(i)[first + w] : 0;
      }
      std::fill(packed + strip.rows * kEntryWords, packed + paddedRows * kEntryWords, 0);
    }
  }

  // Sixteen entries: `base` plus each sum of four rows.
  static BITWALK_INLINE void sumFourRows(Word* entries, size_t spacing, Vector base, const Word* rows) {
    Vector sum[16];
    sum[0] = base;
    Isa::store(entries, base);
    BITWALK_UNROLL
    for (size_t i = 1; i < 16; i++) {
      const size_t bit = i >= 8 ? 3 : i >= 4 ? 2 : i / 2;
      sum[i] = Isa::template apply<kAdd>(sum[i - (size_t{1} << bit)], Isa::load(rows + bit * kEntryWords));
      Isa::store(entries + i * spacing * kEntryWords, sum[i]);
    }
  }

  template <size_t kBits>
  static BITWALK_INLINE void buildTable(Word* table, const Word* rows) {
    for (size_t w = 0; w < kEntryWords; w += Isa::kWords) {
      sumFourRows(table + w, size_t{1} << (kBits - 4), Isa::splat(0), rows + (kBits - 4) * kEntryWords + w);
    }
    if constexpr (kBits == 4) return;
    for (Word* group = table; group < table + (kEntryWords << kBits); group += 16 * kEntryWords) {
      for (size_t w = 0; w < kEntryWords; w += Isa::kWords) sumFourRows(group + w, 1, Isa::load(group + w), rows + w);
    }
  }

  template <size_t kBits>
  static void pass(Word* sums, size_t rows, const Word* selectors, size_t shift, const Word* bRows, Word* tables) {
    constexpr size_t kTables = kPassBits / kBits;
    constexpr size_t kEntries = size_t{1} << kBits;
    for (size_t t = 0; t < kTables; t++) {
      buildTable<kBits>(tables + t * kEntries * kEntryWords, bRows + t * kBits * kEntryWords);
    }
    for (size_t i = 0; i < rows; i++, sums += kEntryWords) {
      const Word selector = selectors[i] >> shift;
      Vector sum[kEntryVectors];
      BITWALK_UNROLL
      for (size_t v = 0; v < kEntryVectors; v++) sum[v] = Isa::load(sums + v * Isa::kWords);
      BITWALK_UNROLL
      for (size_t t = 0; t < kTables; t++) {
        const Word* entry = tables + t * kEntries * kEntryWords + (selector >> (t * kBits)) % kEntries * kEntryWords;
        BITWALK_UNROLL
        for (size_t v = 0; v < kEntryVectors; v++) {
          sum[v] = Isa::template apply<kAdd>(sum[v], Isa::load(entry + v * Isa::kWords));
        }
      }
      BITWALK_UNROLL
      for (size_t v = 0; v < kEntryVectors; v++) Isa::store(sums + v * Isa::kWords, sum[v]);
    }
  }

  static void multiply(const MatrixView& block, const Word* packedA, const Word* packedB, size_t depthWords,
                       bool accumulate, Word* work) {
    Word* sums = work + kTableWords;
    const auto runPass = block.rows < kRowsForWideTables ? pass<4> : pass<8>;
    for (size_t first = 0; first < block.words(); first += kEntryWords) {
      std::fill_n(sums, block.rows * kEntryWords, Word{0});
      for (size_t bit = 0; bit < depthWords * kWordBits; bit += kPassBits, packedB += kPassBits * kEntryWords) {
        const Word* selectors = packedA + bit / kWordBits * roundUp(block.rows, kTileRows);
        runPass(sums, block.rows, selectors, bit % kWordBits, packedB, work);
      }
      const size_t words = std::min(kEntryWords, block.words() - first);
      for (size_t i = 0; i < block.rows; i++) {
        Word* out = block.row(i) + first;
        BITWALK_UNROLL
        for (size_t w = 0; w < kEntryWords; w++) {
          if (w < words) out[w] = applyToWords<kAdd>(accumulate ? out[w] : 0, sums[i * kEntryWords + w]);
        }
      }
    }
  }

 public:
  static constexpr ProductKernel kKernel = {kBlockRows, kTileRows, sizeof(Word), kTableWords + kBlockRows* kEntryWords,
                                            packA,      packB,     multiply};
};

}  // namespace bitwalk
