// The pieces of the products with a sparse left operand. sparse_drivers.cc chooses among them.
#pragma once

#include "prelude.h"

namespace bitwalk {

// A bit for each nonzero word of up to 64.
template <class Isa>
BITWALK_INLINE Word markNonzeroWords(const Word* words, size_t count) {
  constexpr size_t kPageBytes = 4096;
  Word found = 0;
  size_t w = 0;
  // The CPU's own fetching stops at the end of a page.
  for (size_t i = 0; i < count; i += kLineWords) prefetch(words + i, kPageBytes);
  for (; w + Isa::kWords <= count; w += Isa::kWords) found |= Word{Isa::nonzeroWords(Isa::load(words + w))} << w;
  for (; w < count; w++) found |= Word{words[w] != 0} << w;
  return found;
}

// Short loops end in a mispredicted branch, so this writes a few items whether they exist or not, and counts those that
// do: first the nonzero words of many rows, and then their ones.
template <class Isa>
bool listOnes(const MatrixView& rows, uint32_t* ends, Span<uint32_t> out) {
  constexpr size_t kBatch = 256;
  struct Place {
    uint32_t row, word;
  };
  Place places[kBatch + kWordBits + 4];
  const MatrixView in = rows;
  const size_t words = in.words();
  const Word lastMask = lastWordMask(in.columns);
  size_t found = 0;
  size_t count = 0;
  std::fill_n(ends, in.rows, 0);
  for (size_t row = 0; row < in.rows; row++) {
    for (size_t base = 0; base < words; base += kWordBits) {
      Word left = markNonzeroWords<Isa>(in.row(row) + base, std::min(kWordBits, words - base));
      Place* place = places + found;
      found += countBits(left);
      do {
        BITWALK_UNROLL
        for (int i = 0; i < 4; i++, left &= left - 1) {
          *place++ = {static_cast<uint32_t>(row), static_cast<uint32_t>(base + lowestBit(left | kTopBit))};
        }
      } while (left != 0);
      if (found < kBatch && (row + 1 < in.rows || base + kWordBits < words)) continue;

      for (size_t i = 0; i < found; i++) {
        const Place at = places[i];
        const Word word = in.row(at.row)[at.word] & (at.word + 1 == words ? lastMask : kAllOnes);
        if (count + kListSlack > out.size) return false;
        count += listBits<2>(out.data + count, word, at.word * uint32_t{kWordBits});
        ends[at.row] = static_cast<uint32_t>(count);
      }
      found = 0;
    }
  }
  for (size_t row = 1; row < in.rows; row++) ends[row] = std::max(ends[row], ends[row - 1]);
  return true;
}

// A strip's rows lie too far apart for the CPU to fetch them ahead by itself.
constexpr size_t kRowsAhead = 12;

template <class Isa>
void packStrip(const MatrixView& strip, Word* packed) {
  for (size_t i = 0; i < strip.rows; i++, packed += kLineWords) {
    prefetch(strip.row(i), kRowsAhead * strip.stride * sizeof(Word));
    if (strip.words() == kLineWords) {
      std::memcpy(packed, strip.row(i), kLineWords * sizeof(Word));
    } else {
      std::fill(std::copy_n(strip.row(i), strip.words(), packed), packed + kLineWords, 0);
    }
  }
}

template <class Isa, Ring ring>
void combineStrip(const MatrixView& out, const uint32_t* ends, const StripPick* picks, const Word* strip) {
  constexpr size_t kVectors = kLineWords / Isa::kWords;
  constexpr Op kAdd = additionOf(ring);
  for (size_t row = 0, at = 0; row < out.rows; row++) {
    prefetch(out.row(row), kRowsAhead * out.stride * sizeof(Word));
    typename Isa::Vector sums[kVectors];
    for (auto& sum : sums) sum = Isa::splat(0);
    for (const size_t end = ends[row]; at < end; at += kPicksInGroup) {
      BITWALK_UNROLL
      for (size_t v = 0; v < kVectors; v++) {
        auto group = Isa::load(strip + size_t{picks[at]} * kLineWords + v * Isa::kWords);
        BITWALK_UNROLL
        for (size_t i = 1; i < kPicksInGroup; i++) {
          group =
              Isa::template apply<kAdd>(group, Isa::load(strip + size_t{picks[at + i]} * kLineWords + v * Isa::kWords));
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
