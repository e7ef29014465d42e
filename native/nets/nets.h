// Kernels of base-2 digital nets. lib/kernels/net-kernels.ts has the layouts, and the bindings check every size.
#pragma once

#include "../drivers.h"

namespace bitwalk {

// Points `from` up to `from + count` in Gray order. `columns` starts at the first of the `dims` matrices wanted.
struct NetWalk {
  const uint32_t* columns;
  size_t stride;
  size_t dims;
  Word from;
  size_t count;
  double offset;
  double* out;
};

// `columns` and `out` hold `columnCount` times `stride` words, and `diagonals` holds `depth` < 32 times as many.
struct LeftScramble {
  const uint32_t* columns;
  const uint32_t* diagonals;
  size_t stride;
  size_t columnCount;
  size_t depth;
  uint32_t* out;
};

// `point` holds the words of the first point, and is used up as scratch.
void walkNet(const Context& context, const NetWalk& walk, uint32_t* point);
void scrambleNetLeft(const Context& context, const LeftScramble& scramble);
// `draws` and `out` hold 2^columnCount words, and `steps` three for each column.
void scrambleNetNested(const uint32_t* steps, const uint32_t* draws, size_t columnCount, uint32_t* out);

}  // namespace bitwalk
