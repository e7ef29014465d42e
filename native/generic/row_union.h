#pragma once

#include "row_accumulator.h"

namespace bitwalk {

template <class Isa>
size_t uniteRange(const UnionTask& task, size_t from, size_t to, RowSink& sink, Word* work) {
  RowAccumulator<Isa> sum(task.stripe, work);
  const Lists source = task.source;
  for (size_t row = from; row < to; row++) {
    const Span<const uint32_t> picks = task.picks[row];
    for (size_t i = 0; i < picks.size; i++) {
      prefetchAhead(task.picks, picks.data + i, source);
      const uint32_t pick = picks.data[i];
      sum.addRow(source[pick]);
      if (task.includePicks) sum.addColumn(pick);
    }
    if (!sum.emit(sink, row)) return row;
  }
  return to;
}

// A successor that is already in the row brings nothing new. Later components reach earlier ones, so taking the latest
// first skips every edge that the transitive reduction lacks.
template <class Isa>
class RowCloser {
 public:
  static size_t run(const ClosureTask& task, size_t from, size_t to, RowSink& sink, Word* work) {
    require(to < task.columnStarts.size, "a component has no columns");
    RowCloser closer(task, work);
    for (size_t row = from; row < to; row++) {
      closer.addSuccessors(row);
      if (!closer.sum_.emit(sink, row)) return row;
    }
    return to;
  }

 private:
  // Four cache lines.
  static constexpr size_t kMostFlagsAPick = 256;

  RowCloser(const ClosureTask& task, Word* work) : task_(task), sum_(task.stripe, work) {}

  BITWALK_INLINE void add(uint32_t component) {
    sum_.addRow(task_.earlier[component]);
    // If it has more columns than this one, it is a cycle, and its row holds them.
    sum_.addColumn(task_.columnStarts.data[component]);
  }

  BITWALK_INLINE void addSuccessors(size_t row) {
    const uint32_t* columnStarts = task_.columnStarts.data;
    const Span<const uint32_t> picks = task_.picks[row];
    if (picks.size > kWordBits) {
      return picks.size > row / kMostFlagsAPick ? addFlagged(row, picks) : addMany(row, picks);
    }
    // A bit for each pick that may still bring something. Each round takes the latest, and drops those that it covers.
    uint32_t own[kWordBits];
    Word open = 0;
    uint32_t latest = 0;
    for (size_t i = 0; i < picks.size; i++) {
      const uint32_t pick = own[i] = checked(picks.data[i], row);
      prefetchAhead(task_.picks, picks.data + i, task_.earlier);
      latest = std::max(latest, pick == row ? 0 : pick);
      open |= Word{pick != row} << i;
    }
    if (countBits(open) < picks.size) sum_.addColumns(columnStarts[row], columnStarts[row + 1]);
    while (open != 0) {
      const uint32_t taken = std::exchange(latest, 0);
      add(taken);
      for (Word left = std::exchange(open, 0); left != 0; left &= left - 1) {
        const uint32_t pick = own[lowestBit(left)];
        const auto keep = static_cast<uint32_t>((pick != taken) & !sum_.has(columnStarts[pick]));
        latest = std::max(latest, pick * keep);
        open |= Word{keep} << lowestBit(left);
      }
    }
  }

  static BITWALK_INLINE uint32_t checked(uint32_t pick, size_t row) {
    require(pick <= row, "a component picks a later one");
    return pick;
  }

  // With so many picks, a flag for every earlier component is the quickest way to sort them and drop repeats.
  void addFlagged(size_t row, Span<const uint32_t> picks) {
    const uint32_t* columnStarts = task_.columnStarts.data;
    const size_t lines = row / kWordBits + 1;
    if (flags_.size() < lines * kWordBits) flags_.resize(lines * kWordBits);
    uint8_t* flags = flags_.data();
    for (size_t i = 0; i < picks.size; i++) flags[checked(picks.data[i], row)] = 1;
    if (std::exchange(flags[row], 0) != 0) sum_.addColumns(columnStarts[row], columnStarts[row + 1]);
    for (size_t line = lines; line-- > 0;) {
      for (Word left = Isa::takeFlags(flags + line * kWordBits); left != 0; left ^= Word{1} << highestBit(left)) {
        const auto pick = static_cast<uint32_t>(line * kWordBits + highestBit(left));
        if (!sum_.has(columnStarts[pick])) add(pick);
      }
    }
  }

  void addMany(size_t row, Span<const uint32_t> picks) {
    const uint32_t* columnStarts = task_.columnStarts.data;
    if (open_.size() < picks.size) open_.resize(picks.size);
    uint32_t* open = open_.data();
    size_t count = 0;
    for (size_t i = 0; i < picks.size; i++) {
      const uint32_t pick = open[count] = checked(picks.data[i], row);
      count += static_cast<size_t>(pick != row);
    }
    if (count < picks.size) sum_.addColumns(columnStarts[row], columnStarts[row + 1]);
    // A round is far cheaper than sorting, so there are more for as long as each drops a good part of the list.
    for (size_t before = 2 * count; count > 0 && count <= before - before / 4;) {
      const uint32_t taken = *std::max_element(open, open + count);
      add(taken);
      before = std::exchange(count, 0);
      for (size_t i = 0; i < before; i++) {
        const uint32_t pick = open[count] = open[i];
        count += static_cast<size_t>((pick != taken) & !sum_.has(columnStarts[pick]));
      }
    }
    const size_t withRows = addThoseWithoutRows(open, count);
    std::sort(open, open + withRows, std::greater<>());
    for (size_t i = 0; i < withRows; i++) {
      if ((i == 0 || open[i] != open[i - 1]) && !sum_.has(columnStarts[open[i]])) add(open[i]);
    }
  }

  // A successor with an empty row covers no other, so it needs no place in the order. Returns how many others are left.
  size_t addThoseWithoutRows(uint32_t* open, size_t count) {
    size_t left = 0;
    for (size_t i = 0; i < count; i++) {
      const uint32_t pick = open[i];
      if (task_.earlier[pick].size == 0) {
        sum_.addColumn(task_.columnStarts.data[pick]);
      } else {
        open[left++] = pick;
      }
    }
    return left;
  }

  ClosureTask task_;
  RowAccumulator<Isa> sum_;
  std::vector<uint32_t> open_;
  std::vector<uint8_t> flags_;
};

}  // namespace bitwalk
