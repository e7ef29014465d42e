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
  // The first picks usually cover the rest, so a long list is sorted only if this many have not.
  static constexpr size_t kPicksBeforeSorting = 6;

  RowCloser(const ClosureTask& task, Word* work) : task_(task), sum_(task.stripe, work) {}

  BITWALK_INLINE void add(uint32_t component) {
    sum_.addRow(task_.earlier[component]);
    // If it has more columns than this one, it is a cycle, and its row holds them.
    sum_.addColumn(task_.columnStarts.data[component]);
  }

  BITWALK_INLINE void addSuccessors(size_t row) {
    const uint32_t* columnStarts = task_.columnStarts.data;
    const Span<const uint32_t> picks = task_.picks[row];
    if (picks.size > open_.size()) open_.resize(picks.size);
    uint32_t* open = open_.data();
    size_t count = 0;
    uint32_t latest = 0;
    bool cyclic = false;
    for (size_t i = 0; i < picks.size; i++) {
      const uint32_t pick = picks.data[i];
      require(pick <= row, "a component picks a later one");
      cyclic |= pick == row;
      latest = std::max(latest, pick == row ? 0 : pick);
      open[count] = pick;
      count += static_cast<size_t>(pick != row);
    }
    if (cyclic) sum_.addColumns(columnStarts[row], columnStarts[row + 1]);

    for (size_t round = 0; count > 0 && round < kPicksBeforeSorting; round++) {
      const uint32_t taken = latest;
      add(taken);
      size_t kept = 0;
      latest = 0;
      for (size_t i = 0; i < count; i++) {
        const uint32_t pick = open[i];
        const auto keep = static_cast<uint32_t>((pick != taken) & !sum_.has(columnStarts[pick]));
        latest = std::max(latest, pick * keep);
        open[kept] = pick;
        kept += keep;
      }
      count = kept;
    }
    if (count == 0) return;
    std::sort(open, open + count, std::greater<>());
    for (size_t i = 0; i < count; i++) {
      if ((i == 0 || open[i] != open[i - 1]) && !sum_.has(columnStarts[open[i]])) add(open[i]);
    }
  }

  ClosureTask task_;
  RowAccumulator<Isa> sum_;
  std::vector<uint32_t> open_;
};

}  // namespace bitwalk
