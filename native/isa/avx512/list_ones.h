// Lists ones sixteen at a time. A row's nonzero cells are pressed together. Then each round lists the lowest one of
// every cell, and keeps the cells that have more, so the columns come out in no particular order.
#pragma once

#include "../../generic/sparse_product.h"
#include "vectors.h"

namespace bitwalk {

class NonzeroCells {
  using Vector = Avx512::Vector;

 public:
  static constexpr size_t kMostWords = kStripRows / kWordBits;

  // Takes the first row of `part`, which has at most kMostWords words.
  BITWALK_INLINE NonzeroCells(const MatrixView& part, size_t firstColumn) {
    Vector columns =
        _mm512_add_epi32(_mm512_set1_epi32(static_cast<int>(firstColumn)),
                         _mm512_slli_epi32(_mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15), 5));
    const Word* words = part.data;
    size_t left = part.columns;
    size_t kept = 0;
    for (; left >= kLineBits; left -= kLineBits, words += kLineWords) {
      prefetch(words, kPageBytes);
      kept = keep(kept, Avx512::load(words), columns);
      columns = _mm512_add_epi32(columns, _mm512_set1_epi32(kLineBits));
    }
    size_ = kept;
    if (left == 0) return;
    const auto last = static_cast<__mmask8>(1U << ((left - 1) / kWordBits));
    const Vector line = _mm512_maskz_loadu_epi64(static_cast<__mmask8>(2 * last - 1), words);
    size_ = keep(kept, _mm512_mask_and_epi64(line, last, line, Avx512::splat(lastWordMask(left))), columns);
  }

  size_t size() const { return size_; }

  // Writes size() columns, and up to a block of rubbish after them.
  BITWALK_INLINE void takeLowestOnes(uint32_t* out) {
    const size_t count = size_;
    size_t kept = 0;
    for (size_t i = 0; i < count; i += kBlockCells) {
      const Vector cells = Avx512::load(cells_ + i);
      const Vector columns = Avx512::load(columns_ + i);
      const Vector lessOne = _mm512_add_epi32(cells, _mm512_set1_epi32(-1));
      Avx512::store(out + i, _mm512_add_epi32(columns, _mm512_popcnt_epi32(_mm512_andnot_si512(cells, lessOne))));
      const __mmask16 present = Avx512::firstCells(std::min(count - i, kBlockCells));
      kept = keep(kept, _mm512_maskz_and_epi32(present, cells, lessOne), columns);
    }
    size_ = kept;
  }

 private:
  static constexpr size_t kLineBits = kLineWords * kWordBits;

  // Appends the nonzero ones of `cells` to the `kept` that are there, and returns the new count.
  BITWALK_INLINE size_t keep(size_t kept, Vector cells, Vector columns) {
    const __mmask16 nonzero = _mm512_test_epi32_mask(cells, cells);
    Avx512::store(cells_ + kept, _mm512_maskz_compress_epi32(nonzero, cells));
    Avx512::store(columns_ + kept, _mm512_maskz_compress_epi32(nonzero, columns));
    return kept + static_cast<size_t>(_mm_popcnt_u32(nonzero));
  }

  Cell cells_[2 * kMostWords];
  // The column of each cell's first bit.
  uint32_t columns_[2 * kMostWords];
  size_t size_ = 0;
};

template <>
inline bool listManyOnes<Avx512>(const MatrixView& rows, uint32_t* ends, Span<uint32_t> out) {
  const MatrixView in = rows;
  size_t count = 0;
  for (size_t row = 0; row < in.rows; row++) {
    for (size_t first = 0; first < in.words(); first += NonzeroCells::kMostWords) {
      NonzeroCells cells(in.rowRange(row, 1).wordRange(first, NonzeroCells::kMostWords), first * kWordBits);
      while (cells.size() > 0) {
        const size_t start = std::exchange(count, count + cells.size());
        if (count + kBlockCells > out.size) return false;
        cells.takeLowestOnes(out.data + start);
      }
    }
    ends[row] = static_cast<uint32_t>(count);
  }
  return true;
}

}  // namespace bitwalk
