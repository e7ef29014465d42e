// The arguments of `countReach` and `countHops`. lib/kernels/column-counts.ts describes them.
#pragma once

#include "compressed_rows.h"

namespace bitwalk {

constexpr size_t kBlockColumns = kLineWords * kWordBits;

// Where a lane stands between two calls. Only `countHops` stops inside a block.
struct LanePlace {
  uint32_t blocksDone;
  uint32_t distance;
  uint32_t frontierLength;
  uint32_t slotsUsed;
};

// The memory of one lane, or of all of them one after another.
struct Lane {
  LanePlace* place;
  Word* words;
  uint32_t* counts;
};

struct ColumnTask {
  size_t nodeCount;
  Lists predecessors;
  Span<const uint32_t> columns;
  size_t lanes;
  size_t mostWork;

  // The lanes take the blocks in turn. This is empty once a lane has had all of its own.
  Span<const uint32_t> block(size_t lane, size_t blocksDone) const {
    const size_t first = std::min((blocksDone * lanes + lane) * kBlockColumns, columns.size);
    return {columns.data + first, std::min(kBlockColumns, columns.size - first)};
  }
};

struct ReachTask : ColumnTask {
  size_t weight;

  size_t markWords() const { return roundUp(divideUp(nodeCount, kWordBits), kLineWords); }
  size_t laneWords() const { return nodeCount * kLineWords + markWords(); }
};

struct HopTask : ColumnTask {
  bool reflexive;
  bool byNode;
  size_t within;

  // Slot 0 stands for none.
  size_t slots() const { return roundUp(nodeCount + 1, kBlockCells); }
  // For each slot, two blocks and five cells.
  size_t laneWords() const { return slots() * (2 * kBlockCells + 5) / 2; }
};

}  // namespace bitwalk
