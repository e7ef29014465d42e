// The arguments of the row unions. lib/rows/compressed-rows.ts describes the encoding.
#pragma once

#include <algorithm>
#include <stdexcept>

#include "bits.h"

namespace bitwalk {

// Compressed rows count in 32-bit cells, which is what JavaScript can read quickly.
using Cell = uint32_t;
constexpr size_t kCellBits = 32;
constexpr Cell kFullCell = ~Cell{0};
constexpr size_t kBlockCells = 16;
constexpr size_t kRowHeaderCells = 2;
constexpr Cell kSparseRow = ~Cell{0};
// Cells are stored as a plain span if that is at most this many times the nonzero ones.
constexpr size_t kSpanFactor = 3;
constexpr bool isSparse(size_t span, size_t nonzero) { return span > kSpanFactor * nonzero; }

// Index arrays can be wrong, or change under us in shared memory, so each value is read once and then checked.
inline void require(bool holds, const char* complaint) {
  if (!holds) throw std::out_of_range(complaint);
}

// List i is items[starts[i]] up to items[starts[i + 1]].
struct Lists {
  Span<const uint32_t> starts;
  Span<const uint32_t> items;

  BITWALK_INLINE Span<const uint32_t> operator[](size_t index) const {
    require(index + 1 < starts.size, "a row number is out of range");
    const size_t begin = starts.data[index];
    const size_t end = starts.data[index + 1];
    require(begin <= end && end <= items.size, "a row lies outside its array");
    return {items.data + begin, end - begin};
  }
};

// Picks jump about in memory. This fetches the list of a pick a few places after `pick`, and the start of a later one.
BITWALK_INLINE void prefetchAhead(const Lists& picks, const uint32_t* pick, const Lists& lists) {
  constexpr size_t kAhead = 4;
  if (static_cast<size_t>(pick - picks.items.data) + 2 * kAhead >= picks.items.size) return;
  prefetch(lists.starts.data + std::min<size_t>(pick[2 * kAhead], lists.starts.size - 1));
  const size_t start = lists.starts.data[std::min<size_t>(pick[kAhead], lists.starts.size - 1)];
  prefetch(lists.items.data, start * sizeof(uint32_t));
  prefetch(lists.items.data, (start + kBlockCells) * sizeof(uint32_t));
}

// The columns that the rows hold: column `first` is bit 0.
struct Stripe {
  size_t first;
  size_t width;

  size_t cells() const { return divideUp(width, kCellBits); }
  size_t blocks() const { return divideUp(cells(), kBlockCells); }
  // The cells fall into at most 64 groups, so one word tells which are worth a look. A group has 1 << this many.
  unsigned groupShift(unsigned least) const {
    unsigned shift = least;
    while ((cells() >> shift) >= kWordBits) shift++;
    return shift;
  }
  // An accumulator's cells, then a flag, a number and a mask for each block, in whole cache lines.
  size_t paddedBlocks() const { return roundUp(blocks() + 1, 64); }
  size_t workWords() const { return paddedBlocks() * (kBlockCells * sizeof(Cell) + 1 + 4 + 4) / sizeof(Word); }
};

// Row r is the union of the rows of `source` that list r picks, and with `includePicks` of the picks themselves.
struct UnionTask {
  Lists picks;
  Lists source;
  bool includePicks;
  Stripe stripe;
};

// Row r holds the ends of the walks of `length` edges from node r, and with `includeShorter` of 1 edge or more.
struct WalkTask {
  Lists edges;
  size_t length;
  bool includeShorter;
  Stripe stripe;
};
constexpr size_t kLongestListedWalk = 3;

// Row r is the closure of component r, whose list picks earlier components, and itself if it reaches itself.
// Component c owns the columns from columnStarts[c] up to columnStarts[c + 1]. `earlier` views the rows being made.
struct ClosureTask {
  Lists picks;
  Lists earlier;
  Span<const uint32_t> columnStarts;
  Stripe stripe;
};

// Rows are appended at pool[used], up to `limit`; the end of row r goes to starts[r + 1].
struct RowSink {
  uint32_t* starts;
  Cell* pool;
  size_t used;
  size_t limit;

  // Takes room for a row whose `nonzero` cells lie in `span` from `first` on, and writes its header.
  // Returns where its runs go, and after them its cells; or null, for want of room.
  BITWALK_INLINE Cell* beginRow(size_t runs, size_t first, size_t span, size_t nonzero) {
    // Arithmetic in place of a branch that would often be mispredicted.
    const size_t ifSparse = 0 - size_t{isSparse(span, nonzero)};
    const size_t size = kRowHeaderCells + 2 * runs + ((2 * nonzero & ifSparse) | (span & ~ifSparse));
    if (size > limit - used) return nullptr;
    Cell* header = pool + used;
    used += size;
    header[0] = static_cast<Cell>(first | (kSparseRow & ifSparse));
    header[1] = static_cast<Cell>(runs);
    return header + kRowHeaderCells;
  }

  // Returns true, for its callers to pass on.
  BITWALK_INLINE bool endRow(size_t row) const {
    starts[row + 1] = static_cast<uint32_t>(used);
    return true;
  }
};

}  // namespace bitwalk
