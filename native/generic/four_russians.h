// The dense product by the method of Four Russians: tables of all sums of a few rows of B, small enough to stay in the
// first-level cache, are looked up with the bits of A. A load of eight rows' sum beats a byte shuffle of four.
#pragma once

#include "sparse_product.h"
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
  static constexpr size_t kRowsAhead = 16;

  static void packA(const MatrixView& block, Word* packed) {
    const size_t paddedRows = roundUp(block.rows, kTileRows);
    // More columns at once would fall on the same cache sets.
    for (size_t first = 0; first < block.words(); first += kLineWords) {
      gatherColumns<Isa>(packed + first * paddedRows, paddedRows, block.wordRange(first, kLineWords));
    }
  }

  static void packB(const MatrixView& strip, Word* packed) {
    const size_t paddedRows = roundUp(strip.rows, kWordBits);
    for (size_t first = 0; first < strip.words(); first += kEntryWords) {
      Word* half = packed + first * paddedRows;
      std::fill(half + strip.rows * kEntryWords, half + paddedRows * kEntryWords, 0);
    }
    for (size_t i = 0; i < strip.rows; i++) {
      prefetchRow<Isa>(strip, i + kRowsAhead);
      for (size_t first = 0; first < strip.words(); first += kEntryWords) {
        Word* out = packed + first * paddedRows + i * kEntryWords;
        const size_t words = std::min(kEntryWords, strip.words() - first);
        if (words == kEntryWords) {
          std::memcpy(out, strip.row(i) + first, kEntryWords * sizeof(Word));
        } else {
          std::fill(std::copy_n(strip.row(i) + first, words, out), out + kEntryWords, 0);
        }
      }
    }
  }

  // The eight sums of the first three rows stay in registers, and are added to each sum of the others.
  template <size_t kBits>
  static BITWALK_INLINE void buildTable(Word* table, const Word* rows) {
    constexpr size_t kGroupWords = 8 * kEntryWords;
    for (size_t w = 0; w < kEntryWords; w += Isa::kWords) {
      Vector low[8];
      BITWALK_UNROLL
      for (size_t i = 0; i < 8; i++) {
        low[i] = i == 0 ? Isa::splat(0) : add(low[i & (i - 1)], rows + lowestBit(i) * kEntryWords + w);
        Isa::store(table + i * kEntryWords + w, low[i]);
      }
      for (size_t bit = 3; bit < kBits; bit++) {
        const Vector row = Isa::load(rows + bit * kEntryWords + w);
        for (size_t at = w; at < kEntryWords << bit; at += kGroupWords) {
          const Vector base = add(row, table + at);
          Word* group = table + (kEntryWords << bit) + at;
          BITWALK_UNROLL
          for (size_t i = 0; i < 8; i++) Isa::store(group + i * kEntryWords, Isa::template apply<kAdd>(base, low[i]));
        }
      }
    }
  }

  static BITWALK_INLINE Vector add(Vector sum, const Word* from) {
    return Isa::template apply<kAdd>(sum, Isa::load(from));
  }

  // Adds the entries that a row's 32 bits pick. A rotation and a mask give an entry's offset in bytes.
  template <size_t kBits>
  static BITWALK_INLINE void addEntries(Word* sums, uint32_t selector, const Word* tables) {
    constexpr size_t kEntryShift = 5;
    static_assert(kEntryWords * sizeof(Word) == 1 << kEntryShift);
    Vector sum[kEntryVectors];
    BITWALK_UNROLL
    for (size_t v = 0; v < kEntryVectors; v++) sum[v] = Isa::load(sums + v * Isa::kWords);
    BITWALK_UNROLL
    for (size_t t = 0; t < kPassBits / kBits; t++) {
      const size_t turn = (t * kBits - kEntryShift) % kPassBits;
      const uint32_t offset = (selector >> turn | selector << (kPassBits - turn)) & ((1U << kBits) - 1) << kEntryShift;
      const auto* entry =
          reinterpret_cast<const Word*>(reinterpret_cast<const char*>(tables) + offset) + (t * kEntryWords << kBits);
      BITWALK_UNROLL
      for (size_t v = 0; v < kEntryVectors; v++) sum[v] = add(sum[v], entry + v * Isa::kWords);
    }
    BITWALK_UNROLL
    for (size_t v = 0; v < kEntryVectors; v++) Isa::store(sums + v * Isa::kWords, sum[v]);
  }

  // `rows` is padded to whole tiles.
  template <size_t kBits>
  static void pass(Word* sums, size_t rows, const uint32_t* selectors, const Word* bRows, Word* tables) {
    for (size_t t = 0; t < kPassBits / kBits; t++) {
      buildTable<kBits>(tables + (t * kEntryWords << kBits), bRows + t * kBits * kEntryWords);
    }
    for (size_t first = 0; first < rows;
         first += kTileRows, sums += kTileRows * kEntryWords, selectors += 2 * kTileRows) {
      // A is too large for the second-level cache, so this fetches the tile's next word.
      prefetch(selectors, rows * sizeof(Word));
      BITWALK_UNROLL
      for (size_t i = 0; i < kTileRows; i++) addEntries<kBits>(sums + i * kEntryWords, selectors[2 * i], tables);
    }
  }

  static void multiply(const MatrixView& block, const Word* packedA, const Word* packedB, size_t depthWords,
                       bool accumulate, Word* work) {
    Word* sums = work + kTableWords;
    const auto runPass = block.rows < kRowsForWideTables ? pass<4> : pass<8>;
    const size_t paddedRows = roundUp(block.rows, kTileRows);
    for (size_t first = 0; first < block.words(); first += kEntryWords) {
      std::fill_n(sums, paddedRows * kEntryWords, Word{0});
      for (size_t half = 0; half < 2 * depthWords; half++, packedB += kPassBits * kEntryWords) {
        const auto* selectors = reinterpret_cast<const uint32_t*>(packedA + half / 2 * paddedRows) + half % 2;
        runPass(sums, paddedRows, selectors, packedB, work);
      }
      unpack(block.wordRange(first, kEntryWords), sums, accumulate);
    }
  }

  static void unpack(const MatrixView out, const Word* sums, bool accumulate) {
    const size_t words = out.words();
    for (size_t i = 0; i < out.rows; i++, sums += kEntryWords) {
      prefetch(out.data, (i + kRowsAhead) * out.stride * sizeof(Word));
      Word* row = out.row(i);
      size_t w = 0;
      for (; w + Isa::kWords <= words; w += Isa::kWords) {
        Isa::store(row + w, accumulate ? add(Isa::load(sums + w), row + w) : Isa::load(sums + w));
      }
      for (; w < words; w++) row[w] = applyToWords<kAdd>(accumulate ? row[w] : 0, sums[w]);
    }
  }

 public:
  static constexpr ProductKernel kKernel = {kBlockRows, kTileRows, sizeof(Word), kTableWords + kBlockRows* kEntryWords,
                                            packA,      packB,     multiply};
};

}  // namespace bitwalk
