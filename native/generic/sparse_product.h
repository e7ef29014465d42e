// The pieces of the products with a sparse left operand. sparse_drivers.cc chooses among them.
#pragma once

#include "prelude.h"

namespace bitwalk {

// A bit for each nonzero word of up to 64.
template <class Isa>
BITWALK_INLINE Word markNonzeroWords(const Word* words, size_t count) {
  Word found = 0;
  size_t w = 0;
  for (; w + Isa::kWords <= count; w += Isa::kWords) found |= Word{Isa::nonzeroWords(Isa::load(words + w))} << w;
  for (; w < count; w++) found |= Word{words[w] != 0} << w;
  return found;
}

template <class Isa>
size_t listOnes(uint32_t* out, const Word* row, size_t bits) {
  const size_t words = divideUp(bits, kWordBits);
  size_t count = 0;
  for (size_t base = 0; base < words; base += kWordBits) {
    const size_t length = std::min(kWordBits, words - base);
    // The next row usually follows this one.
    for (size_t w = 0; w < length; w += kLineWords) prefetch(row + base + w, 2 * words * sizeof(Word));
    Word left = markNonzeroWords<Isa>(row + base, length);
    for (; left != 0; left &= left - 1) {
      const size_t w = base + lowestBit(left);
      Word word = row[w] & (w + 1 == words ? lastWordMask(bits) : kAllOnes);
      // Most words have up to three, and writing three in any case spares a branch that cannot be predicted.
      do {
        BITWALK_UNROLL
        for (int one = 0; one < 3; one++, word &= word - 1) {
          out[count] = static_cast<uint32_t>(w * kWordBits + lowestBit(word | Word{1} << 63));
          count += word != 0 ? 1 : 0;
        }
      } while (word != 0);
    }
  }
  return count;
}

template <class Isa>
void packStrip(const MatrixView& strip, Word* packed) {
  for (size_t i = 0; i < strip.rows; i++, packed += kLineWords) {
    if (strip.words() == kLineWords) {
      std::memcpy(packed, strip.row(i), kLineWords * sizeof(Word));
    } else {
      std::fill(std::copy_n(strip.row(i), strip.words(), packed), packed + kLineWords, 0);
    }
  }
}

template <class Isa, Ring ring>
void combineStrip(const MatrixView& out, const uint32_t* ends, const uint32_t* picks, const Word* strip) {
  constexpr size_t kVectors = kLineWords / Isa::kWords;
  constexpr Op kAdd = additionOf(ring);
  for (size_t row = 0, at = 0; row < out.rows; row++) {
    typename Isa::Vector sums[kVectors];
    for (auto& sum : sums) sum = Isa::splat(0);
    for (const size_t end = ends[row]; at < end; at += kPicksInGroup) {
      BITWALK_UNROLL
      for (size_t v = 0; v < kVectors; v++) {
        auto group = Isa::load(strip + picks[at] + v * Isa::kWords);
        BITWALK_UNROLL
        for (size_t i = 1; i < kPicksInGroup; i++) {
          group = Isa::template apply<kAdd>(group, Isa::load(strip + picks[at + i] + v * Isa::kWords));
        }
        sums[v] = Isa::template apply<kAdd>(sums[v], group);
      }
    }
    Word edge[kLineWords];
    Word* target = out.words() == kLineWords ? out.row(row) : edge;
    BITWALK_UNROLL
    for (size_t v = 0; v < kVectors; v++) Isa::store(target + v * Isa::kWords, sums[v]);
    if (target == edge) std::copy_n(edge, out.words(), out.row(row));
  }
}

}  // namespace bitwalk
