// Short walks, followed edge by edge. In a sparse graph that beats compressing the rows of each length on the way.
#pragma once

#include "listed_row.h"
#include "row_accumulator.h"

namespace bitwalk {

// A short loop ends in a mispredicted branch, so the lists of many rows are joined and followed in one long one.
template <class Isa>
class RowWalker {
 public:
  static size_t run(const WalkTask& task, size_t from, size_t to, RowSink& sink, Word* work) {
    RowWalker walker(task, work);
    for (size_t row = from; row < to;) {
      const size_t rows = walker.gatherRows(row, std::min(to - row, kMostRows));
      if (rows == 0) {
        walker.followAlone(task.edges[row], task.length - 1);
        if (!walker.sum_.emit(sink, row)) return row;
        row++;
      }
      for (size_t i = 0; i < rows; i++, row++) {
        if (!walker.emitGathered(i, sink, row)) return row;
      }
    }
    return to;
  }

 private:
  static constexpr size_t kMostRows = 64;
  static constexpr size_t kMostNodes = 4096;

  // The ends of the walks of one length. Those that go on from item i of the level before start at starts[i].
  struct Level {
    uint32_t nodes[kMostNodes + kBlockCells];
    uint32_t starts[kMostNodes + 1];
    uint32_t rowStarts[kMostRows + 1];
  };

  RowWalker(const WalkTask& task, Word* work)
      : task_(task),
        sum_(task.stripe, work),
        listed_(task.stripe, reinterpret_cast<Cell*>(work), task.length * kMostNodes) {}

  // Joins the lists of the first nodes, and returns how many of them fitted.
  BITWALK_INLINE size_t follow(Level& level, const uint32_t* nodes, size_t count) const {
    const Lists edges = task_.edges;
    size_t used = 0;
    size_t i = 0;
    for (level.starts[0] = 0; i < count; level.starts[++i] = static_cast<uint32_t>(used)) {
      const Span<const uint32_t> next = edges[nodes[i]];
      if (used + next.size > kMostNodes) break;
      Isa::copyCellsOver(level.nodes + used, next.data, next.size);
      used += next.size;
    }
    return i;
  }

  // Returns how many of the rows fitted at every level.
  size_t gatherRows(size_t firstRow, size_t rows) {
    uint32_t own[kMostRows];
    uint32_t ownStarts[kMostRows + 1] = {};
    rows = std::min(rows, 2 * lastRows_ + 1);
    std::iota(own, own + rows, static_cast<uint32_t>(firstRow));
    std::iota(ownStarts, ownStarts + rows + 1, 0);
    const uint32_t* nodes = own;
    const uint32_t* rowStarts = ownStarts;
    for (size_t length = 0; length < task_.length; length++) {
      Level& level = levels_[length];
      const size_t fitted = follow(level, nodes, rowStarts[rows]);
      while (rowStarts[rows] > fitted) rows--;
      for (size_t i = 0; i <= rows; i++) level.rowStarts[i] = level.starts[rowStarts[i]];
      nodes = level.nodes;
      rowStarts = level.rowStarts;
    }
    return lastRows_ = rows;
  }

  size_t firstLevel() const { return task_.includeShorter ? 0 : task_.length - 1; }

  BITWALK_INLINE Span<const uint32_t> gathered(size_t length, size_t index) const {
    const Level& level = levels_[length];
    return {level.nodes + level.rowStarts[index], level.rowStarts[index + 1] - level.rowStarts[index]};
  }

  BITWALK_INLINE bool tryShortRow(size_t index, RowSink& sink, size_t row) const {
    size_t count = 0;
    for (size_t length = firstLevel(); length < task_.length; length++) count += gathered(length, index).size;
    if (count == 0) return sink.endRow(row);
    if (count > ShortRow<Isa>::kMostColumns) return false;
    ShortRow<Isa> columns;
    for (size_t length = firstLevel(); length < task_.length; length++) columns.add(gathered(length, index));
    return columns.tryEmit(task_.stripe, sink, row);
  }

  BITWALK_INLINE bool emitGathered(size_t index, RowSink& sink, size_t row) {
    if constexpr (ShortRow<Isa>::kMostColumns > 0) {
      if (tryShortRow(index, sink, row)) return true;
    }
    for (size_t length = firstLevel(); length < task_.length; length++) listed_.add(gathered(length, index));
    listed_.listCells();
    if (!listed_.mayHoldRun()) return listed_.emit(sink, row);
    // The two share their cells, so this only flags what is there.
    for (size_t length = firstLevel(); length < task_.length; length++) sum_.addListed(gathered(length, index));
    return sum_.emit(sink, row);
  }

  // For a row with too many walks to gather.
  void followAlone(Span<const uint32_t> nodes, size_t edgesLeft) {
    if (edgesLeft == 0 || task_.includeShorter) sum_.addListed(nodes);
    for (size_t i = 0; edgesLeft > 0 && i < nodes.size; i++) followAlone(task_.edges[nodes.data[i]], edgesLeft - 1);
  }

  WalkTask task_;
  RowAccumulator<Isa> sum_;
  ListedRow<Isa> listed_;
  std::vector<Level> levels_ = std::vector<Level>(task_.length);
  size_t lastRows_ = kMostRows;
};

}  // namespace bitwalk
