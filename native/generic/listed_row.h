// Compresses a short list of columns. RowAccumulator flags blocks of cells, which is wasteful where most hold one bit;
// this marks each cell, so that a row takes a few flat loops. It leaves rows with runs to RowAccumulator.
#pragma once

#include "prelude.h"

namespace bitwalk {

// An instruction set that can sort in registers specializes this, and has `add`, `compress` and `tryEmit` for kRows
// rows of up to kMostColumns, repeats included. `tryEmit` may decline a row, and then leaves the sink as it was.
template <class Isa>
class ShortRows {
 public:
  static constexpr size_t kRows = 1;
  static constexpr size_t kMostColumns = 0;
};

template <class Isa>
class ListedRow {
 public:
  // `cells` is all zeros between rows. A row may have `mostColumns`, repeats included.
  ListedRow(const Stripe& stripe, Cell* cells, size_t mostColumns)
      : stripe_(stripe),
        cells_(cells),
        marks_((groupCount_ << groupShift_) * kWordBits),
        positions_(mostColumns + kBlockCells) {}

  BITWALK_INLINE void add(Span<const uint32_t> columns) {
    // Noting each column's group takes a quarter of the time, and a long list touches most groups anyway.
    if (columns.size < kColumnsALine * (groupCount_ << groupShift_)) return mark<true>(columns);
    mark<false>(columns);
    groups_ = kAllOnes >> (kWordBits - groupCount_);
  }

  // Ends the adding.
  BITWALK_APART void listCells() {
    uint8_t* marks = marks_.data();
    uint32_t* positions = positions_.data();
    const size_t last = lastInGroup();
    size_t count = 0;
    for (Word groups = std::exchange(groups_, 0); groups != 0; groups &= groups - 1) {
      size_t word = size_t{lowestBit(groups)} << groupShift_;
      do {
        const auto base = static_cast<uint32_t>(word * kWordBits);
        count += Isa::listPlaces(positions + count, Isa::takeFlags(marks + base), base);
      } while ((word++ & last) != last);
    }
    count_ = count;
  }

  // A run fills a whole block, so one cell in each block's worth is enough to look at.
  BITWALK_INLINE bool mayHoldRun() const {
    bool found = false;
    for (size_t i = 0; i < count_; i += kBlockCells) found |= cells_[positions_[i]] == kFullCell;
    return found;
  }

  // Appends the row and starts an empty one. After `false`, for want of room, this is spent.
  BITWALK_INLINE bool emit(RowSink& sink, size_t row) {
    if (count_ > 0 && !write(sink)) return false;
    return sink.endRow(row);
  }

 private:
  // A group of marks is whole lines of 64, and `groupShift_` counts in those.
  static constexpr unsigned kMarkWordShift = 6;
  static constexpr unsigned kCellShift = 5;

  static constexpr size_t kColumnsALine = 2;

  size_t lastInGroup() const { return (size_t{1} << groupShift_) - 1; }

  template <bool kNotesGroups>
  BITWALK_APART void mark(Span<const uint32_t> columns) {
    const Stripe stripe = stripe_;
    const unsigned groupShift = groupShift_ + kMarkWordShift + kCellShift;
    Cell* cells = cells_;
    uint8_t* marks = marks_.data();
    Word groups = groups_;
    for (size_t i = 0; i < columns.size; i++) {
      const size_t bit = columns.data[i] - stripe.first;
      if (bit >= stripe.width) continue;
      const size_t position = bit / kCellBits;
      cells[position] |= Cell{1} << (bit % kCellBits);
      marks[position] = 1;
      if (kNotesGroups) groups |= Word{1} << (bit >> groupShift);
    }
    groups_ = groups;
  }

  BITWALK_APART bool write(RowSink& sink) {
    const size_t count = count_;
    const uint32_t* positions = positions_.data();
    Cell* cells = cells_;
    const uint32_t first = positions[0];
    const size_t span = positions[count - 1] + 1 - first;
    Cell* out = sink.beginRow(0, first, span, count);
    if (out == nullptr) return false;
    if (isSparse(span, count)) {
      Isa::copyCells(out, positions, count);
      for (size_t i = 0; i < count; i++) out[count + i] = std::exchange(cells[positions[i]], 0);
    } else {
      for (size_t i = 0; i < span; i++) out[i] = std::exchange(cells[first + i], 0);
    }
    return true;
  }

  Stripe stripe_;
  Cell* cells_;
  unsigned groupShift_ = stripe_.groupShift(kMarkWordShift) - kMarkWordShift;
  size_t groupCount_ = (stripe_.cells() / kWordBits >> groupShift_) + 1;
  std::vector<uint8_t> marks_;
  std::vector<uint32_t> positions_;
  Word groups_ = 0;
  size_t count_ = 0;
};

}  // namespace bitwalk
