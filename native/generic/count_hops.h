// The twin of lib/kernels/typescript/count-hops.ts.
#pragma once

#include "line.h"

namespace bitwalk {

// Whether a node is new, or gains bits, is close to random. So the lists grow by arithmetic, and not by a branch.
template <class Isa>
class HopCounter {
 public:
  static void run(const HopTask& task, size_t index, const Lane& lane, double* pairsAt) {
    HopCounter counter(task, lane);
    size_t blocksDone = lane.place->blocksDone;
    while (counter.work_ < task.mostWork) {
      if (counter.distance_ == 0) {
        const Span<const uint32_t> columns = task.block(index, blocksDone);
        if (columns.size == 0) break;
        counter.start(columns, task.reflexive);
      } else {
        counter.step();
      }
      pairsAt[counter.distance_] += static_cast<double>(counter.settle());
      if (counter.frontierLength_ > 0 && counter.distance_ < task.within) continue;
      counter.finish(task.byNode ? lane.counts : nullptr);
      blocksDone++;
    }
    *lane.place = {static_cast<uint32_t>(blocksDone), counter.distance_, static_cast<uint32_t>(counter.frontierLength_),
                   static_cast<uint32_t>(counter.slotsUsed_)};
  }

 private:
  static constexpr size_t kSlotWords = 2 * kLineWords;
  static constexpr size_t kMostCachedNodes = size_t{1} << 17;

  struct Visit {
    uint32_t slot;
    uint32_t distance;
  };

  HopCounter(const HopTask& task, const Lane& lane)
      : nodeCount_(task.nodeCount),
        predecessors_(task.predecessors),
        blocks_(lane.words),
        visits_(reinterpret_cast<Visit*>(lane.words + task.slots() * kSlotWords)),
        nodeIn_(reinterpret_cast<uint32_t*>(visits_ + task.slots())),
        frontier_(nodeIn_ + task.slots()),
        queue_(frontier_ + task.slots()),
        distance_(lane.place->distance),
        frontierLength_(lane.place->frontierLength),
        slotsUsed_(lane.place->slotsUsed) {
    require(distance_ < task.within && std::max(frontierLength_, slotsUsed_) <= nodeCount_, "a lane is out of range");
  }

  BITWALK_INLINE size_t checkedNode(size_t node) const {
    require(node < nodeCount_, "a node is out of range");
    return node;
  }

  BITWALK_INLINE Word* blocksIn(size_t slot) const {
    require(slot <= nodeCount_, "a slot is out of range");
    return blocks_ + slot * kSlotWords;
  }

  // Queues a node unless it is already, and returns its blocks. A new node's slot is noted in `settle`.
  BITWALK_INLINE Word* enter(size_t node) {
    const Visit last = visits_[checkedNode(node)];
    const auto isNew = static_cast<size_t>(last.slot == 0);
    slotsUsed_ += isNew;
    const size_t slot = last.slot | (slotsUsed_ & (0 - isNew));
    visits_[node] = {static_cast<uint32_t>(slot), distance_};
    require(queueLength_ <= nodeCount_, "the queue is too long");
    queue_[queueLength_] = static_cast<uint32_t>(node);
    queueLength_ += static_cast<size_t>(last.distance != distance_);
    return blocksIn(slot);
  }

  BITWALK_INLINE void pass(size_t node, const Line<Isa>& bits) {
    const Span<const uint32_t> list = predecessors_[node];
    for (size_t i = 0; i < list.size; i++) bits.addTo(enter(list.data[i]) + kLineWords);
    work_ += 1 + list.size;
  }

  BITWALK_INLINE void start(Span<const uint32_t> columns, bool reflexive) {
    distance_ = 1;
    // The line at word 7 - w of this has one word that is not zero, which is its word w.
    Word window[2 * kLineWords] = {};
    for (size_t shift = 0; shift < kWordBits; shift++) {
      window[kLineWords - 1] = Word{1} << shift;
      for (size_t bit = shift; bit < columns.size; bit += kWordBits) {
        const auto own = Line<Isa>::load(window + kLineWords - 1 - bit / kWordBits);
        const uint32_t node = columns.data[bit];
        if (reflexive) {
          Word* blocks = enter(node);
          own.addTo(blocks);
          own.addTo(blocks + kLineWords);
        }
        pass(node, own);
      }
    }
  }

  // Each of the frontier's nodes leads to its list's start, its list and its first predecessor. They are fetched in
  // turn.
  BITWALK_INLINE void prefetchAfter(size_t position) const {
    constexpr size_t kAhead = 6;
    const auto startAt = [&](size_t stage) {
      const size_t node = frontier_[std::min(position + stage * kAhead, frontierLength_ - 1)];
      return predecessors_.starts.data + std::min(node, nodeCount_);
    };
    prefetch(startAt(3));
    prefetch(predecessors_.items.data, *startAt(2) * sizeof(uint32_t));
    const size_t edge = *startAt(1);
    if (edge < predecessors_.items.size) prefetch(visits_, predecessors_.items.data[edge] * sizeof(Visit));
  }

  BITWALK_INLINE void step() {
    distance_++;
    const bool isLarge = nodeCount_ > kMostCachedNodes;
    for (size_t i = 0; i < frontierLength_; i++) {
      if (isLarge) prefetchAfter(i);
      const size_t node = checkedNode(frontier_[i]);
      pass(node, Line<Isa>::load(blocksIn(visits_[node].slot)));
    }
  }

  // Moves the queued nodes that gained bits to the frontier, and returns how many bits they gained.
  BITWALK_INLINE Word settle() {
    require(queueLength_ <= nodeCount_, "the queue is too long");
    auto gains = Isa::splat(0);
    frontierLength_ = 0;
    for (size_t i = 0; i < queueLength_; i++) {
      const auto node = static_cast<uint32_t>(checkedNode(queue_[i]));
      const size_t slot = visits_[node].slot;
      Word* blocks = blocksIn(slot);
      const auto next = Line<Isa>::load(blocks + kLineWords);
      const auto gained = next.template with<Op::kXor>(Line<Isa>::load(blocks));
      next.store(blocks);
      gains = Isa::add(gains, gained.counts());
      nodeIn_[slot] = frontier_[frontierLength_] = node;
      frontierLength_ += gained.any();
    }
    queueLength_ = 0;
    return sumWords<Isa>(gains);
  }

  BITWALK_INLINE void finish(uint32_t* counts) {
    for (size_t slot = 1; slot <= slotsUsed_; slot++) {
      Word* blocks = blocksIn(slot);
      const size_t node = checkedNode(nodeIn_[slot]);
      if (counts != nullptr) counts[node] += static_cast<uint32_t>(sumWords<Isa>(Line<Isa>::load(blocks).counts()));
      Line<Isa>::zeros().store(blocks);
      Line<Isa>::zeros().store(blocks + kLineWords);
      visits_[node] = {0, 0};
    }
    frontierLength_ = slotsUsed_ = distance_ = 0;
  }

  const size_t nodeCount_;
  const Lists predecessors_;
  Word* const blocks_;
  Visit* const visits_;
  uint32_t* const nodeIn_;
  uint32_t* const frontier_;
  uint32_t* const queue_;
  uint32_t distance_;
  size_t frontierLength_;
  size_t slotsUsed_;
  size_t queueLength_ = 0;
  size_t work_ = 0;
};

}  // namespace bitwalk
