// Builds one compressed row at a time, at a cost that follows the size of the inputs and not the width of the row:
// cells go into a plain array whose touched blocks are flagged, and runs stay runs.
// lib/kernels/typescript/row-accumulator.ts is its twin, and gives the same cells.
#pragma once

#include "prelude.h"

namespace bitwalk {

template <class Isa>
class RowAccumulator {
 public:
  RowAccumulator(const Stripe& stripe, Word* work)
      : stripe_(stripe),
        cellCount_(stripe.cells()),
        cells_(reinterpret_cast<Cell*>(work)),
        blocks_(cells_ + stripe.paddedBlocks() * kBlockCells),
        masks_(blocks_ + stripe.paddedBlocks()),
        touched_(reinterpret_cast<uint8_t*>(masks_ + stripe.paddedBlocks())) {
    std::memset(work, 0, stripe.workWords() * sizeof(Word));
  }

  // Columns outside the stripe are never held, and adding them does nothing.
  BITWALK_INLINE bool has(size_t column) const {
    const size_t bit = column - stripe_.first;
    if (bit >= stripe_.width) return false;
    const bool inCells = ((cells_[bit / kCellBits] >> (bit % kCellBits)) & 1) != 0;
    return runs_.empty() ? inCells : inCells || inRun(bit / kCellBits);
  }

  BITWALK_INLINE void addColumn(size_t column) {
    const size_t bit = column - stripe_.first;
    if (bit < stripe_.width) addCell(bit / kCellBits, Cell{1} << (bit % kCellBits));
  }

  void addColumns(size_t from, size_t to) {
    size_t bit = std::max(from, stripe_.first) - stripe_.first;
    const size_t end = std::min(std::max(to, stripe_.first) - stripe_.first, stripe_.width);
    while (bit < end) {
      const size_t count = std::min(kCellBits - bit % kCellBits, end - bit);
      addCell(bit / kCellBits, kFullCell >> (kCellBits - count) << (bit % kCellBits));
      bit += count;
    }
  }

  BITWALK_INLINE void addRow(Span<const Cell> row) {
    if (row.size == 0) return;
    require(row.size >= kRowHeaderCells, "a row has no header");
    const Cell first = row.data[0];
    const size_t runCells = 2 * size_t{row.data[1]};
    require(runCells <= row.size - kRowHeaderCells, "a row is shorter than its runs");
    if (runCells > 0) addRuns(row.data + kRowHeaderCells, runCells / 2);
    const Cell* body = row.data + kRowHeaderCells + runCells;
    const size_t size = row.size - kRowHeaderCells - runCells;
    if (size == 0) return;
    if (first == kSparseRow) return addSparse(body, body + size / 2, size / 2);
    require(first + size <= cellCount_, "a span lies outside the row");
    Isa::orCells(cells_ + first, body, size);
    const size_t last = (first + size - 1) / kBlockCells;
    Isa::setFlags(touched_ + first / kBlockCells, last + 1 - first / kBlockCells);
    widen(first, first + size - 1);
  }

  // Appends the row and starts an empty one. After `false`, for want of room, the accumulator is spent.
  BITWALK_INLINE bool emit(RowSink& sink, size_t row) {
    size_t nonzero = listBlocks();
    if (!runs_.empty() || mayHoldFullBlock_) nonzero = settleRuns();
    if (nonzero > 0 || !runs_.empty()) {
      if (!write(sink, nonzero)) return false;
    }
    runs_.clear();
    sink.starts[row + 1] = static_cast<uint32_t>(sink.used);
    return true;
  }

 private:
  struct Run {
    Cell begin;
    Cell end;
  };
  static constexpr uint32_t kWholeBlock = (1U << kBlockCells) - 1;

  BITWALK_INLINE void widen(size_t firstCell, size_t lastCell) {
    lowest_ = std::min(lowest_, firstCell);
    highest_ = std::max(highest_, lastCell);
  }

  BITWALK_INLINE void addCell(size_t position, Cell bits) {
    cells_[position] |= bits;
    touched_[position / kBlockCells] = 1;
    widen(position, position);
  }

  BITWALK_INLINE void addSparse(const Cell* positions, const Cell* bits, size_t count) {
    // Locals, because a store through a byte pointer would make the compiler reload members.
    Cell* cells = cells_;
    uint8_t* touched = touched_;
    const size_t limit = cellCount_;
    size_t lowest = lowest_;
    size_t highest = highest_;
    for (size_t i = 0; i < count; i++) {
      const size_t position = positions[i];
      require(position < limit, "a cell lies outside the row");
      cells[position] |= bits[i];
      touched[position / kBlockCells] = 1;
      lowest = std::min(lowest, position);
      highest = std::max(highest, position);
    }
    lowest_ = lowest;
    highest_ = highest;
  }

  BITWALK_INLINE bool inRun(size_t position) const {
    const Run* run = runs_.data();
    for (size_t count = runs_.size(); count > 1; count -= count / 2) {
      run += run[count / 2].begin <= position ? count / 2 : 0;
    }
    return run->begin <= position && position < run->end;
  }

  BITWALK_INLINE void appendMerged(Run run) {
    if (merged_.empty() || run.begin > merged_.back().end) return merged_.push_back(run);
    merged_.back().end = std::max(merged_.back().end, run.end);
  }

  void addRuns(const Cell* bounds, size_t count) {
    merged_.clear();
    size_t own = 0;
    for (size_t i = 0; i < count; i++) {
      const Run run = {bounds[2 * i], bounds[2 * i + 1]};
      require(run.begin < run.end && run.end <= cellCount_, "a run lies outside the row");
      while (own < runs_.size() && runs_[own].begin < run.begin) appendMerged(runs_[own++]);
      appendMerged(run);
    }
    while (own < runs_.size()) appendMerged(runs_[own++]);
    runs_.swap(merged_);
  }

  // Lists the touched blocks in order, with their nonzero cells, and returns how many of those there are.
  BITWALK_INLINE size_t listBlocks() {
    size_t count = 0;
    size_t nonzero = 0;
    bool dense = false;
    for (size_t base = lowest_ / kBlockCells / 64 * 64; base * kBlockCells <= highest_; base += 64) {
      for (Word flags = Isa::takeFlags(touched_ + base); flags != 0; flags &= flags - 1, count++) {
        const size_t block = base + lowestBit(flags);
        const Cell* cells = cells_ + block * kBlockCells;
        const uint32_t mask = Isa::nonzeroCells(cells);
        blocks_[count] = static_cast<uint32_t>(block);
        masks_[count] = mask;
        nonzero += countBits(mask);
        dense |= (mask == kWholeBlock) & (cells[0] == kFullCell);
      }
    }
    blockCount_ = count;
    mayHoldFullBlock_ = dense;
    lowest_ = cellCount_;
    highest_ = 0;
    return nonzero;
  }

  void turnFullBlocksIntoRuns() {
    fullBlocks_.clear();
    for (size_t i = 0; i < blockCount_; i++) {
      const Cell begin = blocks_[i] * static_cast<Cell>(kBlockCells);
      Cell common = kFullCell;
      for (size_t c = 0; c < kBlockCells; c++) common &= cells_[begin + c];
      if (common == kFullCell) fullBlocks_.insert(fullBlocks_.end(), {begin, static_cast<Cell>(begin + kBlockCells)});
    }
    addRuns(fullBlocks_.data(), fullBlocks_.size() / 2);
  }

  // Makes each run as long as it can be, and clears the cells under it. Returns how many nonzero cells are left.
  size_t settleRuns() {
    if (mayHoldFullBlock_) turnFullBlocksIntoRuns();
    merged_.clear();
    for (Run run : runs_) {
      const Cell floor = merged_.empty() ? 0 : merged_.back().end;
      if (run.end <= floor) continue;
      while (run.begin > floor && cells_[run.begin - 1] == kFullCell) run.begin--;
      while (cells_[run.end] == kFullCell) run.end++;
      appendMerged(run);
    }
    runs_.swap(merged_);

    size_t nonzero = 0;
    size_t next = 0;
    for (size_t i = 0; i < blockCount_; i++) {
      const size_t begin = blocks_[i] * kBlockCells;
      while (next < runs_.size() && runs_[next].end <= begin) next++;
      for (size_t r = next; r < runs_.size() && runs_[r].begin < begin + kBlockCells; r++) {
        const size_t from = std::max<size_t>(runs_[r].begin, begin) - begin;
        const size_t to = std::min<size_t>(runs_[r].end - begin, kBlockCells);
        const uint32_t covered = (1U << to) - (1U << from);
        Isa::clearCells(cells_ + begin, covered);
        masks_[i] &= ~covered;
      }
      nonzero += countBits(masks_[i]);
    }
    return nonzero;
  }

  BITWALK_INLINE bool write(RowSink& sink, size_t nonzero) {
    size_t low = 0;
    size_t high = blockCount_;
    while (low < high && masks_[low] == 0) low++;
    while (low < high && masks_[high - 1] == 0) high--;
    const size_t first = nonzero == 0 ? 0 : blocks_[low] * kBlockCells + lowestBit(masks_[low]);
    const size_t span = nonzero == 0 ? 0 : blocks_[high - 1] * kBlockCells + highestBit(masks_[high - 1]) + 1 - first;
    const bool sparse = span > kSpanFactor * nonzero;
    const size_t size = kRowHeaderCells + 2 * runs_.size() + (sparse ? 2 * nonzero : span);
    if (size > sink.limit - sink.used) return false;

    Cell* out = sink.pool + sink.used;
    sink.used += size;
    *out++ = sparse ? kSparseRow : static_cast<Cell>(first);
    *out++ = static_cast<Cell>(runs_.size());
    for (const Run& run : runs_) {
      *out++ = run.begin;
      *out++ = run.end;
    }
    if (!sparse) Isa::copyCells(out, cells_ + first, span);
    for (size_t i = low; i < high; i++) {
      const uint32_t begin = blocks_[i] * static_cast<uint32_t>(kBlockCells);
      if (sparse) out += Isa::compressCells(out, out + nonzero, cells_ + begin, masks_[i], begin);
      std::memset(cells_ + begin, 0, kBlockCells * sizeof(Cell));
    }
    return true;
  }

  Stripe stripe_;
  size_t cellCount_;
  Cell* cells_;
  uint32_t* blocks_;
  uint32_t* masks_;
  uint8_t* touched_;
  size_t lowest_ = cellCount_;
  size_t highest_ = 0;
  size_t blockCount_ = 0;
  bool mayHoldFullBlock_ = false;
  // Sorted, with gaps between them.
  std::vector<Run> runs_;
  std::vector<Run> merged_;
  std::vector<Cell> fullBlocks_;
};

}  // namespace bitwalk
