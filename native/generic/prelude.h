// The headers in this folder are templates over an instruction set. A file in isa/ includes this one first, and the
// others between BITWALK_TARGET_BEGIN and BITWALK_TARGET_END. So wide instructions are allowed in those templates
// alone, and never in a shared inline function that the linker might hand to another CPU's code.
//
// An instruction set is a struct of static members:
//   Vector, kWords               a register, and the words in it
//   load, store, splat           at any alignment
//   apply<Op>(a, b)              bitwise
//   shiftLeft<n>, shiftRight<n>, add, countBits      in each word
//   nonzeroWords(v)              a bit for each word
//   transposeWords(v)            kWords vectors as a square of words, in place
// and, for compressed rows, the members of ScalarCells in cells.h.
#pragma once

#include <algorithm>
#include <cstring>
#include <functional>
#include <numeric>
#include <utility>
#include <vector>

#include "../kernels.h"

#define BITWALK_PRAGMA(text) _Pragma(#text)
#if defined(__clang__)
#define BITWALK_TARGET_BEGIN(features) \
  BITWALK_PRAGMA(clang attribute push(__attribute__((target(features))), apply_to = function))
#define BITWALK_TARGET_END BITWALK_PRAGMA(clang attribute pop)
#elif defined(__GNUC__)
#define BITWALK_TARGET_BEGIN(features) BITWALK_PRAGMA(GCC push_options) BITWALK_PRAGMA(GCC target(features))
#define BITWALK_TARGET_END BITWALK_PRAGMA(GCC pop_options)
#else
#define BITWALK_TARGET_BEGIN(features)
#define BITWALK_TARGET_END
#endif

namespace bitwalk {

template <Op op>
BITWALK_INLINE Word applyToWords(Word a, Word b) {
  if constexpr (op == Op::kAnd) return a & b;
  if constexpr (op == Op::kOr) return a | b;
  if constexpr (op == Op::kXor) return a ^ b;
  return op == Op::kNot ? ~a : a;
}

constexpr Word kTopBit = Word{1} << 63;

}  // namespace bitwalk
