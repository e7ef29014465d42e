#pragma once

#include "prelude.h"

namespace bitwalk {

// out[w * outStride + i] = in[i * inStride + w], or is added to it by `op`.
template <class Isa, Op op = Op::kCopy>
BITWALK_INLINE void transposeWords(Word* out, size_t outStride, const Word* in, size_t inStride, size_t rows,
                                   size_t words) {
  constexpr size_t kSide = Isa::kWords;
  const size_t wholeRows = rows - rows % kSide;
  const size_t wholeWords = words - words % kSide;
  for (size_t i = 0; i < wholeRows; i += kSide) {
    for (size_t w = 0; w < wholeWords; w += kSide) {
      typename Isa::Vector square[kSide];
      BITWALK_UNROLL
      for (size_t j = 0; j < kSide; j++) square[j] = Isa::load(in + (i + j) * inStride + w);
      Isa::transposeWords(square);
      BITWALK_UNROLL
      for (size_t j = 0; j < kSide; j++) {
        Word* target = out + (w + j) * outStride + i;
        Isa::store(target, Isa::template apply<op>(square[j], Isa::load(target)));
      }
    }
  }
  for (size_t w = wholeWords; w < words; w++) {
    for (size_t i = 0; i < wholeRows; i++) {
      out[w * outStride + i] = applyToWords<op>(in[i * inStride + w], out[w * outStride + i]);
    }
  }
  for (size_t i = wholeRows; i < rows; i++) {
    for (size_t w = 0; w < words; w++) {
      out[w * outStride + i] = applyToWords<op>(in[i * inStride + w], out[w * outStride + i]);
    }
  }
}

// Lays the matrix out by columns of words, each padded with zeros to `paddedRows`.
template <class Isa>
BITWALK_INLINE void gatherColumns(Word* out, size_t paddedRows, const MatrixView& in) {
  transposeWords<Isa>(out, paddedRows, in.data, in.stride, in.rows, in.words());
  if (in.rows == paddedRows) return;
  for (size_t w = 0; w < in.words(); w++) std::fill(out + w * paddedRows + in.rows, out + (w + 1) * paddedRows, 0);
}

// In each word, swaps the high `kBits` of each group in `low` with the low ones in `high`, for rows `kApart` apart.
template <class Isa, int kBits, size_t kApart>
BITWALK_INLINE void swapCorners(typename Isa::Vector* rows) {
  const auto mask = Isa::splat(kAllOnes / ((Word{1} << kBits) + 1));
  BITWALK_UNROLL
  for (size_t i = 0; i < 8; i++) {
    if ((i & kApart) != 0) continue;
    const auto differing = Isa::template apply<Op::kAnd>(
        Isa::template apply<Op::kXor>(Isa::template shiftRight<kBits>(rows[i]), rows[i + kApart]), mask);
    rows[i + kApart] = Isa::template apply<Op::kXor>(rows[i + kApart], differing);
    rows[i] = Isa::template apply<Op::kXor>(rows[i], Isa::template shiftLeft<kBits>(differing));
  }
}

// Three of the six rounds of a 64 × 64 transpose, on eight rows `kUnit` apart, for a line of such squares at once.
template <class Isa, int kUnit>
BITWALK_INLINE void swapRounds(Word* out, const Word* in, size_t inStride, size_t words) {
  for (size_t w = 0; w < words; w += Isa::kWords) {
    typename Isa::Vector rows[8];
    BITWALK_UNROLL
    for (size_t i = 0; i < 8; i++) rows[i] = Isa::load(in + i * kUnit * inStride + w);
    swapCorners<Isa, 4 * kUnit, 4>(rows);
    swapCorners<Isa, 2 * kUnit, 2>(rows);
    swapCorners<Isa, kUnit, 1>(rows);
    BITWALK_UNROLL
    for (size_t i = 0; i < 8; i++) Isa::store(out + i * kUnit * kLineWords + w, rows[i]);
  }
}

// A tile's rows lie too far apart for the CPU to fetch them ahead by itself, and each may straddle two cache lines.
template <class Isa>
BITWALK_INLINE void prefetchEightRows(const MatrixView& tile, size_t first, size_t apart) {
  BITWALK_UNROLL
  for (size_t i = 0; i < 8; i++) {
    const size_t word = (first + i * apart) * tile.stride;
    prefetch(tile.data, word * sizeof(Word));
    prefetch(tile.data, (word + kLineWords - 1) * sizeof(Word));
  }
}

// Transposes each 64 × 64 square where it lies, and then moves the squares as words.
template <class Isa>
void transposeTile(const MatrixView& out, const MatrixView& in, Word* work) {
  constexpr size_t kBandWords = kWordBits * kLineWords;
  const size_t words = in.words();
  for (size_t band = 0; band < out.words(); band++) {
    MatrixView rows = in.rowRange(band * kWordBits, kWordBits);
    Word* squares = work + band * kBandWords;
    if (rows.rows < kWordBits || words % Isa::kWords != 0) {
      std::fill_n(squares, kBandWords, Word{0});
      for (size_t w = 0; w < words; w++) {
        for (size_t i = 0; i < rows.rows; i++) squares[i * kLineWords + w] = rows.row(i)[w];
      }
      rows = {squares, kLineWords, kWordBits, in.columns};
    }
    for (size_t i = 0; i < kWordBits; i += 8) {
      prefetchEightRows<Isa>(in, band * kWordBits + i + 16, 1);
      swapRounds<Isa, 1>(squares + i * kLineWords, rows.row(i), rows.stride, words);
    }
    for (size_t i = 0; i < 8; i++) {
      swapRounds<Isa, 8>(squares + i * kLineWords, squares + i * kLineWords, kLineWords, words);
    }
  }
  for (size_t i = 0; i < std::min(kWordBits, out.rows); i++) {
    prefetchEightRows<Isa>(out, i + 2, kWordBits);
    transposeWords<Isa>(out.row(i), kWordBits * out.stride, work + i * kLineWords, kBandWords, out.words(),
                        divideUp(out.rows - i, kWordBits));
  }
}

}  // namespace bitwalk
