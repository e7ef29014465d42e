// The twin of lib/kernels/typescript/block-step.ts.
#pragma once

#include "line.h"

namespace bitwalk {

// Whether a block changes is close to random, and is known only after a load that may miss the cache. So no branch or
// address depends on it: it goes into a flag for the node. Flags are bytes, because writes to the bits of one word
// would wait for each other. After each step they are gathered into a set, so that the next visits its nodes in order.
template <class Isa>
class BlockStepper {
 public:
  static size_t run(const BlockTask& task, Word* search, uint32_t& lengthSoFar, Word* work) {
    const size_t setWords = task.setWords();
    Word* sets = search + task.nodeCount * kNodeWords;
    std::fill_n(work, task.workWords(), Word{0});
    auto* flags = reinterpret_cast<uint8_t*>(work);
    size_t length = lengthSoFar;
    size_t total = 0;
    for (; length < task.lastLength && total < task.mostWork; length++) {
      const size_t now = length % 2;
      const size_t next = 1 - now;
      const Step step = {task.nodeCount,
                         setWords,
                         search + now * kLineWords,
                         search + next * kLineWords,
                         sets + now * setWords,
                         sets + next * setWords,
                         sets + 2 * setWords,
                         flags,
                         flags + setWords * kWordBits};
      size_t visits = task.keepShorter ? flagPredecessors<true>(step, task.predecessors)
                                       : flagPredecessors<false>(step, task.predecessors);
      gatherFlags(step);
      if (!task.keepShorter) visits += remakeMarked(step, task.successors);
      if (visits == 0) break;
      total += visits + setWords / kLineWords;
    }
    lengthSoFar = static_cast<uint32_t>(length);
    return total;
  }

 private:
  static constexpr size_t kNodeWords = 2 * kLineWords;

  struct Step {
    size_t nodeCount;
    size_t setWords;
    const Word* now;
    Word* next;
    Word* changed;
    Word* marked;
    Word* reached;
    uint8_t* flags;
    // For each 64 flags, whether any may be set.
    uint8_t* groups;
  };

  // Stores `bits`, or with `kAdd` adds them. Returns 1 if that changed the block, and else 0.
  template <bool kAdd>
  static BITWALK_INLINE Word update(Word* block, const Line<Isa>& bits) {
    const auto before = Line<Isa>::load(block);
    const auto after = kAdd ? before.template with<Op::kOr>(bits) : bits;
    after.store(block);
    return before.template with<Op::kXor>(after).any();
  }

  // With `kAdd`, each changed block is added to those of its predecessors, and only the ones that gain are flagged.
  template <bool kAdd>
  static BITWALK_INLINE size_t flagPredecessors(const Step step, const Lists predecessors) {
    size_t visits = 0;
    for (size_t line = 0; line < step.setWords; line += kLineWords) {
      for (Word flags = Line<Isa>::load(step.changed + line).nonzeroWords(); flags != 0; flags &= flags - 1) {
        const size_t word = line + lowestBit(flags);
        step.reached[word] |= step.changed[word];
        for (Word nodes = std::exchange(step.changed[word], 0); nodes != 0; nodes &= nodes - 1) {
          const size_t node = word * kWordBits + lowestBit(nodes);
          require(node < step.nodeCount, "a node is out of range");
          const auto bits = Line<Isa>::load(step.now + node * kNodeWords);
          const Span<const uint32_t> list = predecessors[node];
          visits += 1 + list.size;
          for (size_t i = 0; i < list.size; i++) {
            const size_t earlier = list.data[i];
            require(earlier < step.nodeCount, "a node is out of range");
            if constexpr (kAdd) {
              step.flags[earlier] |= static_cast<uint8_t>(update<true>(step.next + earlier * kNodeWords, bits));
            } else {
              step.flags[earlier] = 1;
            }
            step.groups[earlier / kWordBits] = 1;
          }
        }
      }
    }
    return visits;
  }

  static BITWALK_INLINE void gatherFlags(const Step step) {
    for (size_t base = 0; base < step.setWords; base += kWordBits) {
      for (Word groups = Isa::takeFlags(step.groups + base); groups != 0; groups &= groups - 1) {
        const size_t word = base + lowestBit(groups);
        step.marked[word] |= Isa::takeFlags(step.flags + word * kWordBits);
      }
    }
  }

  // Makes the block of each marked node from those of its successors, and leaves marked the ones that changed.
  static BITWALK_INLINE size_t remakeMarked(const Step step, const Lists successors) {
    size_t visits = 0;
    for (size_t line = 0; line < step.setWords; line += kLineWords) {
      for (Word flags = Line<Isa>::load(step.marked + line).nonzeroWords(); flags != 0; flags &= flags - 1) {
        const size_t word = line + lowestBit(flags);
        Word changed = 0;
        for (Word nodes = step.marked[word]; nodes != 0; nodes &= nodes - 1) {
          const size_t node = word * kWordBits + lowestBit(nodes);
          require(node < step.nodeCount, "a node is out of range");
          auto bits = Line<Isa>::zeros();
          const Span<const uint32_t> list = successors[node];
          visits += 1 + list.size;
          for (size_t i = 0; i < list.size; i++) {
            const size_t later = list.data[i];
            require(later < step.nodeCount, "a node is out of range");
            bits = bits.template with<Op::kOr>(Line<Isa>::load(step.now + later * kNodeWords));
          }
          changed |= update<false>(step.next + node * kNodeWords, bits) << lowestBit(nodes);
        }
        step.marked[word] = changed;
      }
    }
    return visits;
  }
};

}  // namespace bitwalk
