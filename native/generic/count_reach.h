// The twin of lib/kernels/typescript/count-reach.ts.
#pragma once

#include "line.h"

namespace bitwalk {

// Which nodes a block comes to does not depend on its bits. So the marks run a batch of edges ahead and fetch the
// blocks, which lie all over memory, and the bits follow in a loop that has no branch to mispredict.
template <class Isa>
class ReachCounter {
 public:
  static void run(const ReachTask& task, size_t index, const Lane& lane) {
    ReachCounter counter(task, lane);
    while (counter.work_ < task.mostWork) {
      const Span<const uint32_t> columns = task.block(index, lane.place->blocksDone);
      if (columns.size == 0) return;
      counter.start(columns);
      counter.sweep(columns.data[0]);
      lane.place->blocksDone++;
    }
  }

 private:
  // The blocks of a batch fit in the first-level cache.
  static constexpr size_t kBatch = 192;

  ReachCounter(const ReachTask& task, const Lane& lane)
      : nodeCount_(task.nodeCount),
        weight_(task.weight),
        predecessors_(task.predecessors),
        blocks_(lane.words),
        marks_(lane.words + task.nodeCount * kLineWords),
        counts_(lane.counts) {}

  // Returns the node's block.
  BITWALK_INLINE Word* mark(size_t later, size_t after) {
    require(later > after && later < nodeCount_, "a predecessor is out of range");
    marks_[later / kWordBits] |= Word{1} << (later % kWordBits);
    return blocks_ + later * kLineWords;
  }

  BITWALK_INLINE void start(Span<const uint32_t> columns) {
    for (size_t bit = 0; bit < columns.size;) {
      const uint32_t node = columns.data[bit];
      Word own[kLineWords] = {};
      do {
        own[bit / kWordBits] |= Word{1} << (bit % kWordBits);
      } while (++bit < columns.size && columns.data[bit] == node);
      const Span<const uint32_t> list = predecessors_[node];
      for (size_t i = 0; i < list.size; i++) Line<Isa>::load(own).addTo(mark(list.data[i], node));
      work_ += 1 + list.size;
    }
  }

  BITWALK_INLINE void sweep(size_t first) {
    size_t edges = 0;
    size_t nodes = 0;
    for (size_t line = first / kBlockColumns * kLineWords; line * kWordBits < nodeCount_; line += kLineWords, work_++) {
      if (Line<Isa>::load(marks_ + line).any() == 0) continue;
      for (size_t word = line; word < line + kLineWords; word++) {
        // These nodes may mark more of the same word.
        for (Word left = marks_[word]; left != 0; left = marks_[word]) {
          const size_t node = word * kWordBits + lowestBit(left);
          require(node < nodeCount_, "a node is out of range");
          marks_[word] = left & (left - 1);
          const Word* own = blocks_ + node * kLineWords;
          prefetch(own);
          prefetch(counts_ + node);
          const Span<const uint32_t> list = predecessors_[node];
          for (size_t i = 0; i < list.size; i++) {
            from_[edges] = own;
            prefetch(to_[edges] = mark(list.data[i], node));
            if (++edges == kBatch) moveBits(std::exchange(edges, 0), std::exchange(nodes, 0));
          }
          nodes_[nodes] = static_cast<uint32_t>(node);
          if (++nodes == kBatch) moveBits(std::exchange(edges, 0), std::exchange(nodes, 0));
        }
      }
    }
    moveBits(edges, nodes);
  }

  // Passes the bits along the batch's edges. Then it counts and clears the nodes that have had all their edges.
  void moveBits(size_t edges, size_t nodes) {
    for (size_t i = 0; i < edges; i++) Line<Isa>::load(from_[i]).addTo(to_[i]);
    for (size_t i = 0; i < nodes; i++) {
      Word* block = blocks_ + size_t{nodes_[i]} * kLineWords;
      counts_[nodes_[i]] += static_cast<uint32_t>(weight_ * sumWords<Isa>(Line<Isa>::load(block).counts()));
      Line<Isa>::zeros().store(block);
    }
    work_ += edges + nodes;
  }

  const size_t nodeCount_;
  const size_t weight_;
  const Lists predecessors_;
  Word* const blocks_;
  Word* const marks_;
  uint32_t* const counts_;
  size_t work_ = 0;
  const Word* from_[kBatch] = {};
  Word* to_[kBatch] = {};
  uint32_t nodes_[kBatch] = {};
};

}  // namespace bitwalk
