#pragma once

#include "words.h"

namespace bitwalk {

// A cache line of bits, held in registers.
template <class Isa>
struct Line {
  using Vector = typename Isa::Vector;
  static constexpr size_t kVectors = kLineWords / Isa::kWords;
  Vector vectors[kVectors];

  static BITWALK_INLINE Line load(const Word* from) {
    Line line;
    BITWALK_UNROLL
    for (size_t i = 0; i < kVectors; i++) line.vectors[i] = Isa::load(from + i * Isa::kWords);
    return line;
  }

  static BITWALK_INLINE Line zeros() {
    Line line;
    BITWALK_UNROLL
    for (size_t i = 0; i < kVectors; i++) line.vectors[i] = Isa::splat(0);
    return line;
  }

  BITWALK_INLINE void store(Word* to) const {
    BITWALK_UNROLL
    for (size_t i = 0; i < kVectors; i++) Isa::store(to + i * Isa::kWords, vectors[i]);
  }

  template <Op op>
  BITWALK_INLINE Line with(const Line& other) const {
    Line line;
    BITWALK_UNROLL
    for (size_t i = 0; i < kVectors; i++) line.vectors[i] = Isa::template apply<op>(vectors[i], other.vectors[i]);
    return line;
  }

  BITWALK_INLINE void addTo(Word* to) const { with<Op::kOr>(load(to)).store(to); }

  // 1 if any bit is set, and else 0. A comparison here would be compiled to a branch.
  BITWALK_INLINE Word any() const {
    Vector all = vectors[0];
    BITWALK_UNROLL
    for (size_t i = 1; i < kVectors; i++) all = Isa::template apply<Op::kOr>(all, vectors[i]);
    return (Word{0} - Isa::nonzeroWords(all)) >> (kWordBits - 1);
  }

  // A bit for each word that is not zero.
  BITWALK_INLINE Word nonzeroWords() const {
    Word flags = 0;
    BITWALK_UNROLL
    for (size_t i = 0; i < kVectors; i++) flags |= Word{Isa::nonzeroWords(vectors[i])} << (i * Isa::kWords);
    return flags;
  }

  // The ones, spread over the words of a vector for `sumWords`.
  BITWALK_INLINE Vector counts() const {
    Vector sums = Isa::countBits(vectors[0]);
    BITWALK_UNROLL
    for (size_t i = 1; i < kVectors; i++) sums = Isa::add(sums, Isa::countBits(vectors[i]));
    return sums;
  }
};

}  // namespace bitwalk
