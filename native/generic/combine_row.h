// One row of a product as a sum of picked rows: the method for a sparse left operand, or a result that fills up.
#pragma once

#include "sparse_product.h"

namespace bitwalk {

template <class Isa, Ring ring>
class RowCombiner {
 public:
  static size_t run(Word* out, const Word* selector, const MatrixView& b) {
    RowCombiner sum(out, b);
    const size_t words = divideUp(b.rows, kWordBits);
    for (size_t base = 0; base < words; base += kWordBits) {
      Word left = markNonzeroWords<Isa>(selector + base, std::min(kWordBits, words - base));
      for (; left != 0; left &= left - 1) {
        const size_t w = base + lowestBit(left);
        const Word inside = w + 1 == words ? lastWordMask(b.rows) : kAllOnes;
        for (Word bits = selector[w] & inside; bits != 0; bits &= bits - 1) {
          sum.batch_[sum.batchSize_++] = b.row(w * kWordBits + lowestBit(bits));
          if (sum.batchSize_ < kBatch) continue;
          sum.addBatch();
          if (sum.skipFullWords()) return sum.picks_;
        }
      }
    }
    if (sum.batchSize_ > 0 || sum.picks_ == 0) sum.addBatch();
    return sum.picks_;
  }

 private:
  static constexpr size_t kBatch = 16;
  static constexpr Op kAdd = additionOf(ring);

  RowCombiner(Word* out, const MatrixView& b) : out_(out), words_(b.words()), lastMask_(lastWordMask(b.columns)) {}

  template <size_t kVectors>
  BITWALK_INLINE size_t addVectors(size_t w) {
    for (; w + kVectors * Isa::kWords <= words_; w += kVectors * Isa::kWords) {
      typename Isa::Vector sums[kVectors];
      BITWALK_UNROLL
      for (size_t v = 0; v < kVectors; v++)
        sums[v] = picks_ == 0 ? Isa::splat(0) : Isa::load(out_ + w + v * Isa::kWords);
      for (size_t i = 0; i < batchSize_; i++) {
        BITWALK_UNROLL
        for (size_t v = 0; v < kVectors; v++) {
          sums[v] = Isa::template apply<kAdd>(sums[v], Isa::load(batch_[i] + w + v * Isa::kWords));
        }
      }
      BITWALK_UNROLL
      for (size_t v = 0; v < kVectors; v++) Isa::store(out_ + w + v * Isa::kWords, sums[v]);
    }
    return w;
  }

  void addBatch() {
    for (size_t w = addVectors<1>(addVectors<8>(firstOpen_)); w < words_; w++) {
      Word sum = picks_ == 0 ? 0 : out_[w];
      for (size_t i = 0; i < batchSize_; i++) sum = applyToWords<kAdd>(sum, batch_[i][w]);
      out_[w] = sum;
    }
    picks_ += batchSize_;
    batchSize_ = 0;
  }

  // Under OR, a full word stays full. Returns whether the whole row is.
  bool skipFullWords() {
    if (ring == Ring::kGf2 || words_ == 0) return false;
    size_t w = firstOpen_;
    while (w + 1 < words_ && out_[w] == kAllOnes) w++;
    firstOpen_ = w - w % kLineWords;
    return w + 1 == words_ && out_[w] == lastMask_;
  }

  Word* out_;
  size_t words_;
  Word lastMask_;
  size_t firstOpen_ = 0;
  size_t picks_ = 0;
  size_t batchSize_ = 0;
  const Word* batch_[kBatch] = {};
};

}  // namespace bitwalk
