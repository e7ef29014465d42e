// Short walks, followed edge by edge. In a sparse graph that beats compressing the rows of each length on the way.
#pragma once

#include "row_accumulator.h"

namespace bitwalk {

template <class Isa>
class RowWalker {
 public:
  static size_t run(const WalkTask& task, size_t from, size_t to, RowSink& sink, Word* work) {
    RowWalker walker(task, work);
    for (size_t row = from; row < to; row++) {
      const Span<const uint32_t> next = task.edges[row];
      for (size_t i = 0; task.length > 1 && i < next.size; i++) prefetchAhead(task.edges, next.data + i, task.edges);
      if (task.length == 1) walker.template arrive<0>(next);
      if (task.length == 2) walker.template arrive<1>(next);
      if (task.length == 3) walker.template arrive<2>(next);
      if (!walker.sum_.emit(sink, row)) return row;
    }
    return to;
  }

 private:
  static constexpr size_t kGathered = 1024;

  RowWalker(const WalkTask& task, Word* work) : task_(task), sum_(task.stripe, work) {}

  // Short lists are joined before they are followed: one long loop mispredicts once, and many short ones once each.
  template <size_t kEdgesLeft>
  void arrive(Span<const uint32_t> nodes) {
    if (kEdgesLeft == 0 || task_.includeShorter) sum_.addListed(nodes);
    if constexpr (kEdgesLeft > 0) {
      const Lists edges = task_.edges;
      uint32_t gathered[kGathered + kBlockCells];
      size_t count = 0;
      for (size_t i = 0; i < nodes.size; i++) {
        const Span<const uint32_t> next = edges[nodes.data[i]];
        if (count + next.size > kGathered) {
          arrive<kEdgesLeft - 1>({gathered, std::exchange(count, 0)});
          arrive<kEdgesLeft - 1>(next);
          continue;
        }
        Isa::copyCellsOver(gathered + count, next.data, next.size);
        count += next.size;
      }
      arrive<kEdgesLeft - 1>({gathered, count});
    }
  }

  WalkTask task_;
  RowAccumulator<Isa> sum_;
};

}  // namespace bitwalk
