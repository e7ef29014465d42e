// The dense product with one row in each byte lane. A is packed into vectors that hold a few bits of 64 rows, and B
// into operators that map those bits to one byte of the result. A step applies 8 operators to 2 such vectors, in
// registers.
//
// `Steps` says how the 64 bits of a word become steps:
//   kRing, kStepsInWord, kOperatorWords, kBlockRows, kPanelWords
//   split(bytes, steps)             the 8 bytes of a word of A to its steps
//   buildOperators(out, rows)       64 words of B to 8 operators for each step
//   loadOperator(at), map(step, operator)
#pragma once

#include "../../generic/transpose.h"
#include "vectors.h"

namespace bitwalk {

template <class Steps>
class LaneProduct {
  using Vector = Avx512::Vector;
  static constexpr Op kAdd = additionOf(Steps::kRing);
  static constexpr size_t kLanes = 64;
  static constexpr size_t kTileRows = 2 * kLanes;
  static constexpr size_t kStepWords = 2 * kLineWords;
  static constexpr size_t kWordSteps = Steps::kStepsInWord * kStepWords;
  static constexpr size_t kWordOperators = Steps::kStepsInWord * 8 * Steps::kOperatorWords;
  // The operators of one panel stay in the first-level cache while a block of A streams past from the second.
  static constexpr size_t kPanelOperators = Steps::kPanelWords * kWordOperators;
  // Keeps the columns of the result from falling on the same cache sets.
  static constexpr size_t kSumStride = Steps::kBlockRows + kLineWords;

  // Four perfect shuffles turn 64 words into 8 vectors, one for each of their bytes. Three more turn them back.
  template <int kRounds>
  static BITWALK_INLINE void shuffleBytes(Vector* v, const Word* from) {
    BITWALK_UNROLL
    for (size_t i = 0; i < 8; i++) v[i] = Avx512::load(from + i * kLineWords);
    BITWALK_UNROLL
    for (int round = 0; round < kRounds; round++) {
      Vector mixed[8];
      BITWALK_UNROLL
      for (size_t i = 0; i < 4; i++) {
        mixed[2 * i] = _mm512_unpacklo_epi8(v[i], v[i + 4]);
        mixed[2 * i + 1] = _mm512_unpackhi_epi8(v[i], v[i + 4]);
      }
      BITWALK_UNROLL
      for (size_t i = 0; i < 8; i++) v[i] = mixed[i];
    }
  }

  // The order is panel, tile, step, half of the tile.
  static void packA(const MatrixView& block, Word* packed) {
    const size_t tiles = divideUp(block.rows, kTileRows);
    const size_t depthWords = block.words();
    for (size_t tile = 0; tile < tiles; tile++) {
      for (size_t first = 0; first < depthWords; first += kLineWords) {
        alignas(64) Word columns[kLineWords * kTileRows];
        const MatrixView part = block.rowRange(tile * kTileRows, kTileRows).wordRange(first, kLineWords);
        gatherColumns<Avx512>(columns, kTileRows, part);
        for (size_t w = first; w < first + part.words(); w++) {
          // While each word is packed, an eighth of the tile's rows fetch their next line.
          for (size_t row = w % kLineWords; row < part.rows; row += kLineWords) {
            prefetch(part.row(row), (2 * kLineWords - 1) * sizeof(Word));
          }
          const size_t panel = w - w % Steps::kPanelWords;
          const size_t panelWords = std::min(Steps::kPanelWords, depthWords - panel);
          Word* out = packed + (panel * tiles + tile * panelWords + w - panel) * kWordSteps;
          packWord(out, columns + (w - first) * kTileRows);
          packWord(out + kLineWords, columns + (w - first) * kTileRows + kLanes);
        }
      }
    }
  }

  static BITWALK_INLINE void packWord(Word* out, const Word* column) {
    Vector bytes[8];
    Vector steps[Steps::kStepsInWord];
    shuffleBytes<4>(bytes, column);
    Steps::split(bytes, steps);
    BITWALK_UNROLL
    for (size_t s = 0; s < Steps::kStepsInWord; s++) Avx512::store(out + s * kStepWords, steps[s]);
  }

  static void packB(const MatrixView& strip, Word* packed) {
    gatherColumns<Avx512>(packed, roundUp(strip.rows, kWordBits), strip);
  }

  static BITWALK_INLINE Vector addThree(Vector a, Vector b, Vector c) {
    return _mm512_ternarylogic_epi64(a, b, c, kAdd == Op::kXor ? 0x96 : 0xfe);
  }

  static void multiplyTile(Word* sums, const Word* a, const Word* operators, size_t steps, bool fresh) {
    constexpr size_t kNext = 8 * Steps::kOperatorWords;
    Vector sum[16];
    BITWALK_UNROLL
    for (size_t i = 0; i < 16; i++) sum[i] = fresh ? Avx512::splat(0) : Avx512::load(sums + i * kLineWords);
    for (; steps >= 2; steps -= 2, a += 2 * kStepWords, operators += 2 * kNext) {
      Vector bits[4];
      BITWALK_UNROLL
      for (size_t i = 0; i < 4; i++) bits[i] = Avx512::load(a + i * kLineWords);
      BITWALK_UNROLL
      for (size_t j = 0; j < 8; j++) {
        const Vector first = Steps::loadOperator(operators + j * Steps::kOperatorWords);
        const Vector second = Steps::loadOperator(operators + j * Steps::kOperatorWords + kNext);
        sum[j] = addThree(sum[j], Steps::map(bits[0], first), Steps::map(bits[2], second));
        sum[j + 8] = addThree(sum[j + 8], Steps::map(bits[1], first), Steps::map(bits[3], second));
      }
    }
    if (Steps::kStepsInWord % 2 == 1 && steps == 1) {
      BITWALK_UNROLL
      for (size_t i = 0; i < 16; i++) {
        const Vector last = Steps::loadOperator(operators + i % 8 * Steps::kOperatorWords);
        sum[i] = Avx512::apply<kAdd>(sum[i], Steps::map(Avx512::load(a + i / 8 * kLineWords), last));
      }
    }
    BITWALK_UNROLL
    for (size_t i = 0; i < 16; i++) Avx512::store(sums + i * kLineWords, sum[i]);
  }

  static void unpack(const MatrixView& block, Word* sums, bool accumulate) {
    for (size_t first = 0; first < block.rows; first += kLanes) {
      for (size_t w = 0; w < block.words(); w++) {
        prefetchEightRows<Avx512>(block, first + 8 * w, 1);
        Word* column = sums + w * kSumStride + first;
        Vector words[8];
        shuffleBytes<3>(words, column);
        BITWALK_UNROLL
        for (size_t i = 0; i < 8; i++) Avx512::store(column + i * kLineWords, words[i]);
      }
      const MatrixView rows = block.rowRange(first, kLanes);
      if (accumulate) {
        transposeWords<Avx512, kAdd>(rows.data, rows.stride, sums + first, kSumStride, rows.words(), rows.rows);
      } else {
        transposeWords<Avx512>(rows.data, rows.stride, sums + first, kSumStride, rows.words(), rows.rows);
      }
    }
  }

  static BITWALK_INLINE void prefetchWords(const Word* array, size_t first, size_t count) {
    for (size_t i = 0; i < count; i += kLineWords) prefetch(array, (first + i) * sizeof(Word));
  }

  // The rows that the sums are added to lie far apart, so each step of the last panel fetches its share of them.
  static BITWALK_INLINE void prefetchRows(const MatrixView& block, size_t first) {
    for (size_t i = 0; i < kTileRows / kLineWords; i += 8) prefetchEightRows<Avx512>(block, first + i, 1);
  }

  static void multiply(const MatrixView& block, const Word* packedA, const Word* packedB, size_t depthWords,
                       bool accumulate, Word* work) {
    Word* sums = work + kPanelOperators;
    const size_t tiles = divideUp(block.rows, kTileRows);
    // With no depth, one empty panel still clears the sums.
    for (size_t panel = 0; panel == 0 || panel < depthWords; panel += Steps::kPanelWords) {
      const size_t panelWords = std::min(Steps::kPanelWords, depthWords - panel);
      const size_t nextPanel = panel + panelWords;
      const size_t shareOfA = std::min(Steps::kPanelWords, depthWords - nextPanel) * kWordSteps / kLineWords;
      for (size_t w = 0; w < block.words(); w++) {
        for (size_t i = 0; i < panelWords; i++) {
          Steps::buildOperators(work + i * kWordOperators, packedB + (w * depthWords + panel + i) * kWordBits);
        }
        // Fetches the next words of B, and the next panel of A a share at a time, so that neither is waited for.
        const size_t nextOfB = w + 1 < block.words() ? (w + 1) * depthWords + panel : nextPanel;
        prefetchWords(packedB, nextOfB * kWordBits, panelWords * kWordBits);
        for (size_t tile = 0; tile < tiles; tile++) {
          prefetchWords(packedA, nextPanel * tiles * kWordSteps + (w * tiles + tile) * shareOfA, shareOfA);
          if (accumulate && nextPanel == depthWords) prefetchRows(block, (w * tiles + tile) * kTileRows / kLineWords);
          multiplyTile(sums + w * kSumStride + tile * kTileRows,
                       packedA + (panel * tiles + tile * panelWords) * kWordSteps, work,
                       panelWords * Steps::kStepsInWord, panel == 0);
        }
      }
    }
    unpack(block, sums, accumulate);
  }

 public:
  static constexpr ProductKernel kKernel = {
      Steps::kBlockRows, kTileRows, Steps::kStepsInWord, kPanelOperators + kLineWords* kSumStride, packA, packB,
      multiply};
};

}  // namespace bitwalk
