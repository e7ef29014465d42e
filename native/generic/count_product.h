#pragma once

#include "transpose.h"

namespace bitwalk {

// Each lane holds one column's count, so no sum across a vector is needed.
template <class Isa>
void countTile(uint32_t* out, size_t outStride, const MatrixView& a, const MatrixView& columns, Word* work) {
  constexpr size_t kVectors = 4;
  const size_t words = a.words();
  gatherColumns<Isa>(work, kCountTile, columns);
  for (size_t i = 0; i < a.rows; i++) {
    Word counts[kCountTile];
    for (size_t first = 0; first < columns.rows; first += kVectors * Isa::kWords) {
      typename Isa::Vector sums[kVectors];
      for (auto& sum : sums) sum = Isa::splat(0);
      for (size_t w = 0; w < words; w++) {
        const auto word = Isa::splat(a.row(i)[w]);
        BITWALK_UNROLL
        for (size_t v = 0; v < kVectors; v++) {
          const auto column = Isa::load(work + w * kCountTile + first + v * Isa::kWords);
          sums[v] = Isa::add(sums[v], Isa::countBits(Isa::template apply<Op::kAnd>(word, column)));
        }
      }
      for (size_t v = 0; v < kVectors; v++) Isa::store(counts + first + v * Isa::kWords, sums[v]);
    }
    for (size_t j = 0; j < columns.rows; j++) out[i * outStride + j] = static_cast<uint32_t>(counts[j]);
  }
}

}  // namespace bitwalk
