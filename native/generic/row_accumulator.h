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
        touched_(reinterpret_cast<uint8_t*>(masks_ + stripe.paddedBlocks())) {}

  // Columns outside the stripe are never held, and adding them does nothing.
  BITWALK_INLINE bool has(size_t column) const {
    const size_t bit = column - stripe_.first;
    if (bit >= stripe_.width) return false;
    const bool inCells = ((cells_[bit / kCellBits] >> (bit % kCellBits)) & 1) != 0;
    return runs_.empty() ? inCells : inCells | inRun(bit / kCellBits);
  }

  BITWALK_INLINE void addColumn(size_t column) {
    const size_t bit = column - stripe_.first;
    if (bit < stripe_.width) addCell(bit / kCellBits, Cell{1} << (bit % kCellBits));
  }

  BITWALK_INLINE void addListed(Span<const uint32_t> columns) {
    const Stripe stripe = stripe_;
    Marker marker(*this);
    for (size_t i = 0; i < columns.size; i++) {
      const size_t bit = columns.data[i] - stripe.first;
      if (bit < stripe.width) marker.add(bit / kCellBits, Cell{1} << (bit % kCellBits));
    }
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
    groups_ |= (Word{2} << ((first + size - 1) >> groupShift_)) - (Word{1} << (first >> groupShift_));
  }

  // Appends the row and starts an empty one. After `false`, for want of room, the accumulator is spent.
  BITWALK_INLINE bool emit(RowSink& sink, size_t row) {
    size_t nonzero = listBlocks();
    if (!runs_.empty() || mayHoldFullBlock_) nonzero = settleRuns();
    if (nonzero > 0 || !runs_.empty()) {
      if (!write(sink, nonzero)) return false;
    }
    runs_.clear();
    return sink.endRow(row);
  }

 private:
  struct Run {
    Cell begin;
    Cell end;
  };
  // A group of flags is whole cache lines.
  static constexpr unsigned kFlagLineShift = 10;
  static constexpr uint32_t kWholeBlock = (1U << kBlockCells) - 1;

  // Holds the members that adding a cell needs as locals. A store through a byte pointer could change any member, so
  // the compiler would load them all again.
  class Marker {
   public:
    BITWALK_INLINE explicit Marker(RowAccumulator& owner)
        : owner_(owner), cells_(owner.cells_), touched_(owner.touched_), groupShift_(owner.groupShift_) {}
    BITWALK_INLINE ~Marker() { owner_.groups_ |= groups_; }

    BITWALK_INLINE void add(size_t position, Cell bits) {
      cells_[position] |= bits;
      touched_[position / kBlockCells] = 1;
      groups_ |= Word{1} << (position >> groupShift_);
    }

   private:
    RowAccumulator& owner_;
    Cell* cells_;
    uint8_t* touched_;
    unsigned groupShift_;
    Word groups_ = 0;
  };

  BITWALK_INLINE void addCell(size_t position, Cell bits) { Marker(*this).add(position, bits); }

  BITWALK_INLINE void addSparse(const Cell* positions, const Cell* bits, size_t count) {
    const size_t limit = cellCount_;
    Marker marker(*this);
    for (size_t i = 0; i < count; i++) {
      const size_t position = positions[i];
      require(position < limit, "a cell lies outside the row");
      marker.add(position, bits[i]);
    }
  }

  BITWALK_INLINE bool inRun(size_t position) const {
    const Run* run = runs_.data();
    for (size_t count = runs_.size(); count > 1; count -= count / 2) {
      run += run[count / 2].begin <= position ? count / 2 : 0;
    }
    return position - run->begin < run->end - run->begin;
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
    const Cell* all = cells_;
    uint32_t* blocks = blocks_;
    uint32_t* masks = masks_;
    const size_t groupBlocks = (size_t{1} << groupShift_) / kBlockCells;
    size_t count = 0;
    size_t nonzero = 0;
    bool dense = false;
    for (Word groups = std::exchange(groups_, 0); groups != 0; groups &= groups - 1) {
      const size_t end = std::min((lowestBit(groups) + 1) * groupBlocks, stripe_.paddedBlocks());
      for (size_t base = lowestBit(groups) * groupBlocks; base < end; base += 64) {
        for (Word flags = Isa::takeFlags(touched_ + base); flags != 0; flags &= flags - 1, count++) {
          const size_t block = base + lowestBit(flags);
          const Cell* cells = all + block * kBlockCells;
          const uint32_t mask = Isa::nonzeroCells(cells);
          blocks[count] = static_cast<uint32_t>(block);
          masks[count] = mask;
          nonzero += countBits(mask);
          dense |= (mask == kWholeBlock) & (cells[0] == kFullCell);
        }
      }
    }
    blockCount_ = count;
    mayHoldFullBlock_ = dense;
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
    const bool sparse = isSparse(span, nonzero);
    Cell* out = sink.beginRow(runs_.size(), first, span, nonzero);
    if (out == nullptr) return false;
    for (const Run& run : runs_) {
      *out++ = run.begin;
      *out++ = run.end;
    }
    if (!sparse) Isa::copyCells(out, cells_ + first, span);
    Cell* all = cells_;
    const uint32_t* blocks = blocks_;
    const uint32_t* masks = masks_;
    for (size_t i = low; i < high; i++) {
      const uint32_t begin = blocks[i] * static_cast<uint32_t>(kBlockCells);
      if (sparse) out += Isa::compressCells(out, out + nonzero, all + begin, masks[i], begin);
      for (size_t w = 0; w < kLineWords; w += Isa::kWords)
        Isa::store(reinterpret_cast<Word*>(all + begin) + w, Isa::splat(0));
    }
    return true;
  }

  Stripe stripe_;
  size_t cellCount_;
  Cell* cells_;
  uint32_t* blocks_;
  uint32_t* masks_;
  uint8_t* touched_;
  unsigned groupShift_ = stripe_.groupShift(kFlagLineShift);
  Word groups_ = 0;
  size_t blockCount_ = 0;
  bool mayHoldFullBlock_ = false;
  // Sorted, with gaps between them.
  std::vector<Run> runs_;
  std::vector<Run> merged_;
  std::vector<Cell> fullBlocks_;
};

}  // namespace bitwalk
