// Sixteen rows of up to 16 columns, sorted and compressed together. Each row gets one lane of 16 vectors, so sorting
// needs no shuffle, and no branch depends on the columns.
#pragma once

#include "../../generic/listed_row.h"
#include "vectors.h"

namespace bitwalk {

template <>
class ShortRows<Avx512> {
  using Vector = Avx512::Vector;

 public:
  static constexpr size_t kRows = 16;
  static constexpr size_t kMostColumns = kBlockCells;

  // Puts columns after the `before` that the row has. It reads a whole block. A row that grows too long holds rubbish.
  BITWALK_INLINE void add(size_t index, size_t before, Span<const uint32_t> columns) {
    const __mmask16 present = Avx512::firstCells(columns.size);
    const Vector loaded = Avx512::load(columns.data);
    positions_[index] = before == 0 ? _mm512_mask_mov_epi32(spread(kNoColumn), present, loaded)
                                    : _mm512_mask_expand_epi32(positions_[index], shifted(present, before), loaded);
  }

  // Ends the adding.
  BITWALK_INLINE void compress(const Stripe& stripe) {
    Vector bits[kMostColumns];
    BITWALK_UNROLL
    for (size_t i = 0; i < kRows; i++) {
      const Vector bit = _mm512_sub_epi32(positions_[i], spread(stripe.first));
      bits[i] = _mm512_mask_mov_epi32(spread(kNoColumn), _mm512_cmplt_epu32_mask(bit, spread(stripe.width)), bit);
    }
    transpose(bits, bits);
    sort<0, kMostColumns>(bits);

    // From the last column back, each cell takes in the one after it if the two have the same position.
    const Vector first = _mm512_srli_epi32(bits[0], kCellShift);
    Vector positions[kMostColumns];
    Vector cells[kMostColumns];
    Vector cell = spread(0);
    Vector leaders = spread(0);
    Vector places = spread(0);
    Vector last = spread(0);
    Vector position = spread(kNoColumn);
    BITWALK_UNROLL
    for (size_t fromEnd = 1; fromEnd <= kMostColumns; fromEnd++) {
      const size_t i = kMostColumns - fromEnd;
      const __mmask16 present = _mm512_cmpneq_epi32_mask(bits[i], spread(kNoColumn));
      const Vector later = position;
      positions[i] = position = _mm512_srli_epi32(bits[i], kCellShift);
      const __mmask16 same = _mm512_cmpeq_epi32_mask(position, later);
      const Vector own = _mm512_rolv_epi32(spread(1), bits[i]);
      cells[i] = cell = _mm512_mask_or_epi32(own, same, own, cell);
      leaders = _mm512_mask_andnot_epi32(leaders, same, spread(size_t{2} << i), leaders);
      leaders = _mm512_mask_or_epi32(leaders, present, leaders, spread(size_t{1} << i));
      places = _mm512_or_si512(places, _mm512_sllv_epi32(spread(1), _mm512_sub_epi32(position, first)));
      last = _mm512_mask_max_epu32(last, present, last, position);
    }
    transpose(positions_, positions);
    transpose(cells_, cells);
    Avx512::store(first_, first);
    Avx512::store(last_, last);
    Avx512::store(leaders_, leaders);
    Avx512::store(places_, places);
  }

  BITWALK_INLINE bool tryEmit(size_t index, RowSink& sink, size_t row) const {
    const auto leaders = static_cast<__mmask16>(leaders_[index]);
    if (leaders == 0) return sink.endRow(row);
    const size_t nonzero = countBits(leaders);
    const size_t span = last_[index] + 1 - first_[index];
    const bool sparse = isSparse(span, nonzero);
    if (!sparse & (span > kBlockCells)) return false;
    Cell* out = sink.beginRow(0, first_[index], span, nonzero);
    if (out == nullptr) return false;
    // Both forms are stored, and the mask of one is empty.
    const Vector cells = Avx512::compress(leaders, cells_[index]);
    const size_t listed = nonzero & (0 - size_t{sparse});
    _mm512_mask_storeu_epi32(out, Avx512::firstCells(span & (size_t{sparse} - 1)),
                             _mm512_maskz_expand_epi32(static_cast<__mmask16>(places_[index]), cells));
    _mm512_mask_storeu_epi32(out, Avx512::firstCells(listed), Avx512::compress(leaders, positions_[index]));
    _mm512_mask_storeu_epi32(out + listed, Avx512::firstCells(listed), cells);
    return sink.endRow(row);
  }

 private:
  // It sorts last, and lies in no stripe.
  static constexpr Cell kNoColumn = kFullCell;
  static constexpr int kCellShift = 5;

  static BITWALK_INLINE Vector spread(size_t value) { return _mm512_set1_epi32(static_cast<int>(value)); }
  static BITWALK_INLINE __mmask16 shifted(__mmask16 lanes, size_t by) {
    return static_cast<__mmask16>(uint32_t{lanes} << std::min(by, kMostColumns));
  }

  // Four perfect shuffles of 256 cells swap their row and column numbers.
  static BITWALK_INLINE void transpose(Vector* out, Vector* v) {
    const Vector low = _mm512_setr_epi32(0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
    const Vector high = _mm512_add_epi32(low, spread(8));
    BITWALK_UNROLL
    for (int round = 0; round < 4; round++) {
      Vector mixed[kRows];
      BITWALK_UNROLL
      for (size_t i = 0; i < kRows; i++)
        mixed[i] = _mm512_permutex2var_epi32(v[i / 2], i % 2 == 0 ? low : high, v[i / 2 + kRows / 2]);
      BITWALK_UNROLL
      for (size_t i = 0; i < kRows; i++) (round == 3 ? out : v)[i] = mixed[i];
    }
  }

  static BITWALK_INLINE void order(Vector& lower, Vector& upper) {
    const Vector least = _mm512_min_epu32(lower, upper);
    upper = _mm512_max_epu32(lower, upper);
    lower = least;
  }

  // Batcher's odd-even merge, of every kApart-th vector of the kCount from kFirst on.
  template <size_t kFirst, size_t kCount, size_t kApart>
  static BITWALK_INLINE void merge(Vector* v) {
    if constexpr (2 * kApart < kCount) {
      merge<kFirst, kCount, 2 * kApart>(v);
      merge<kFirst + kApart, kCount, 2 * kApart>(v);
      BITWALK_UNROLL
      for (size_t i = kApart; i + kApart < kCount; i += 2 * kApart) order(v[kFirst + i], v[kFirst + i + kApart]);
    } else {
      order(v[kFirst], v[kFirst + kApart]);
    }
  }

  template <size_t kFirst, size_t kCount>
  static BITWALK_INLINE void sort(Vector* v) {
    if constexpr (kCount > 1) {
      sort<kFirst, kCount / 2>(v);
      sort<kFirst + kCount / 2, kCount / 2>(v);
      merge<kFirst, kCount, 1>(v);
    }
  }

  // By row: first its columns, and after `compress` their positions and cells in order.
  Vector positions_[kRows] = {};
  Vector cells_[kRows];
  // By row: the positions of its first and last cell.
  uint32_t first_[kRows];
  uint32_t last_[kRows];
  // By row: a bit for each column that is the first of its cell, and a bit for each nonzero cell of the span.
  uint32_t leaders_[kRows];
  uint32_t places_[kRows];
};

}  // namespace bitwalk
