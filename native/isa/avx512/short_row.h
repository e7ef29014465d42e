// A row of up to 16 columns, sorted and compressed in registers. No branch depends on the columns, so the processor
// works on several rows at once.
#pragma once

#include "../../generic/listed_row.h"
#include "vectors.h"

namespace bitwalk {

template <>
class ShortRow<Avx512> {
  using Vector = Avx512::Vector;

 public:
  static constexpr size_t kMostColumns = kBlockCells;

  BITWALK_INLINE ShortRow() : columns_(spread(0)) {}

  BITWALK_INLINE void add(Span<const uint32_t> columns) {
    const auto lanes = static_cast<__mmask16>(Avx512::firstCells(columns.size) << count_);
    const Vector loaded = _mm512_maskz_loadu_epi32(Avx512::firstCells(columns.size), columns.data);
    columns_ = count_ == 0 ? loaded : _mm512_mask_expand_epi32(columns_, lanes, loaded);
    count_ += columns.size;
  }

  BITWALK_INLINE bool tryEmit(const Stripe& stripe, RowSink& sink, size_t row) const {
    const Vector unsorted = _mm512_sub_epi32(columns_, spread(stripe.first));
    const __mmask16 inside = _mm512_mask_cmplt_epu32_mask(Avx512::firstCells(count_), unsorted, spread(stripe.width));
    if (inside == 0) return sink.endRow(row);
    const Vector bits = sorted(_mm512_mask_mov_epi32(spread(kFullCell), inside, unsorted));
    const Vector all = _mm512_srli_epi32(bits, 5);
    const __mmask16 firsts = _mm512_mask_cmpneq_epi32_mask(Avx512::firstCells(countBits(inside)), all,
                                                           _mm512_alignr_epi32(all, spread(kFullCell), 15));
    Vector cells = _mm512_rolv_epi32(spread(1), bits);
    cells = withLater<8>(withLater<4>(withLater<2>(withLater<1>(cells, all), all), all), all);
    cells = _mm512_maskz_compress_epi32(firsts, cells);
    const Vector positions = _mm512_maskz_compress_epi32(firsts, all);

    const size_t nonzero = countBits(firsts);
    const uint32_t first = lane(all, 0);
    const size_t span = lane(all, countBits(inside) - 1) + 1 - first;
    const bool sparse = isSparse(span, nonzero);
    if (!sparse & (span > kBlockCells)) return false;
    Cell* out = sink.beginRow(0, first, span, nonzero);
    if (out == nullptr) return false;
    // Both forms are stored, and the mask of one is empty.
    const Vector places = _mm512_sllv_epi32(spread(1), _mm512_sub_epi32(all, spread(first)));
    const Vector spanCells = _mm512_maskz_expand_epi32(static_cast<__mmask16>(_mm512_reduce_or_epi32(places)), cells);
    const size_t listed = nonzero & (0 - size_t{sparse});
    _mm512_mask_storeu_epi32(out, Avx512::firstCells(span & (size_t{sparse} - 1)), spanCells);
    _mm512_mask_storeu_epi32(out, Avx512::firstCells(listed), positions);
    _mm512_mask_storeu_epi32(out + listed, Avx512::firstCells(listed), cells);
    return sink.endRow(row);
  }

 private:
  static BITWALK_INLINE Vector spread(size_t value) { return _mm512_set1_epi32(static_cast<int>(value)); }
  static BITWALK_INLINE uint32_t lane(Vector v, size_t index) {
    return static_cast<uint32_t>(_mm_cvtsi128_si32(_mm512_castsi512_si128(_mm512_permutexvar_epi32(spread(index), v))));
  }

  // Adds to each cell the one that is kApart lanes later, if the two have the same position.
  template <int kApart>
  static BITWALK_INLINE Vector withLater(Vector cells, Vector positions) {
    const __mmask16 same =
        _mm512_cmpeq_epi32_mask(positions, _mm512_alignr_epi32(spread(kFullCell), positions, kApart));
    return _mm512_mask_or_epi32(cells, same, cells, _mm512_alignr_epi32(cells, cells, kApart));
  }

  // Lanes i and i ^ kPartner are put in order. `upper` has the later lane of each pair.
  template <int kPartner>
  static BITWALK_INLINE Vector orderPairs(Vector v, __mmask16 upper) {
    const Vector lanes = _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    constexpr auto kInsideFour = static_cast<_MM_PERM_ENUM>(0xe4 ^ (0x55 * (kPartner % 4)));
    const Vector other = kPartner < 4 ? _mm512_shuffle_epi32(v, kInsideFour)
                                      : _mm512_permutexvar_epi32(_mm512_xor_si512(lanes, spread(kPartner)), v);
    return _mm512_mask_max_epu32(_mm512_min_epu32(v, other), upper, v, other);
  }

  // Batcher's bitonic sort.
  static BITWALK_INLINE Vector sorted(Vector v) {
    v = orderPairs<1>(v, 0xaaaa);
    v = orderPairs<1>(orderPairs<3>(v, 0xcccc), 0xaaaa);
    v = orderPairs<1>(orderPairs<2>(orderPairs<7>(v, 0xf0f0), 0xcccc), 0xaaaa);
    return orderPairs<1>(orderPairs<2>(orderPairs<4>(orderPairs<15>(v, 0xff00), 0xf0f0), 0xcccc), 0xaaaa);
  }

  Vector columns_;
  size_t count_ = 0;
};

}  // namespace bitwalk
