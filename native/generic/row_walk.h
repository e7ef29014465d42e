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
      for (size_t first = 0; first < rows; first += kTogether) {
        const size_t count = std::min(rows - first, kTogether);
        const uint32_t areShort = walker.compressShortRows(first, count);
        for (size_t i = 0; i < count; i++, row++) {
          if (!walker.emitGathered(first + i, (areShort >> i & 1) != 0, sink, row)) return row;
        }
      }
    }
    return to;
  }

 private:
  static constexpr size_t kMostRows = 64;
  static constexpr size_t kMostNodes = 4096;
  static constexpr size_t kTogether = ShortRows<Isa>::kRows;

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
  BITWALK_APART size_t follow(Level& level, const uint32_t* nodes, size_t count) const {
    const Lists edges = task_.edges;
    const size_t listCount = edges.starts.size - 1;
    const size_t wholeBlockStarts = edges.items.size - std::min(edges.items.size, kBlockCells - 1);
    size_t used = 0;
    size_t i = 0;
    for (level.starts[0] = 0; i < count; level.starts[++i] = static_cast<uint32_t>(used)) {
      const size_t node = nodes[i];
      require(node < listCount, "a row number is out of range");
      const size_t begin = edges.starts.data[node];
      const size_t size = edges.starts.data[node + 1] - begin;
      // Most lists fit in a block. That is copied whole, and the next list overwrites what was too much.
      if (size <= kBlockCells && begin < wholeBlockStarts) {
        std::memcpy(level.nodes + used, edges.items.data + begin, kBlockCells * sizeof(Cell));
        if ((used += size) > kMostNodes) break;
      } else {
        const Span<const uint32_t> next = edges[node];
        if (used + next.size > kMostNodes) break;
        std::copy_n(next.data, next.size, level.nodes + used);
        used += next.size;
      }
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

  // Returns a bit for each of these rows that `shortRows_` now holds.
  BITWALK_INLINE uint32_t compressShortRows(size_t first, size_t count) {
    uint32_t areShort = 0;
    if constexpr (ShortRows<Isa>::kMostColumns > 0) {
      size_t sizes[kTogether] = {};
      for (size_t length = firstLevel(); length < task_.length; length++) {
        for (size_t i = 0; i < count; i++) {
          const Span<const uint32_t> columns = gathered(length, first + i);
          shortRows_.add(i, length == firstLevel() ? 0 : sizes[i], columns);
          sizes[i] += columns.size;
        }
      }
      for (size_t i = 0; i < count; i++) areShort |= uint32_t{sizes[i] - 1 < ShortRows<Isa>::kMostColumns} << i;
      if (areShort != 0) shortRows_.compress(task_.stripe);
    }
    return areShort;
  }

  BITWALK_INLINE bool emitGathered(size_t index, [[maybe_unused]] bool isShort, RowSink& sink, size_t row) {
    if (!task_.includeShorter && gathered(task_.length - 1, index).size == 0) return sink.endRow(row);
    if constexpr (ShortRows<Isa>::kMostColumns > 0) {
      if (isShort && shortRows_.tryEmit(index % kTogether, sink, row)) return true;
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

  ShortRows<Isa> shortRows_;
  WalkTask task_;
  RowAccumulator<Isa> sum_;
  ListedRow<Isa> listed_;
  std::vector<Level> levels_ = std::vector<Level>(task_.length);
  size_t lastRows_ = kMostRows;
};

}  // namespace bitwalk
