#include <atomic>

#include "drivers.h"
#include "parallel.h"

namespace bitwalk {
namespace {

template <class Task>
Lane laneOf(const Task& task, const Lane& all, size_t index) {
  return {all.place + index, all.words + index * task.laneWords(), all.counts + index * task.nodeCount};
}

}  // namespace

size_t stepBlocks(const Context& context, const BlockTask& task, Word* searches, Span<uint32_t> lengths) {
  Word* work = context.scratch.reserve(lengths.size * task.workWords());
  std::atomic<size_t> visits{0};
  parallelFor(lengths.size, context.threads, [&](size_t i, size_t) {
    Word* search = searches + i * task.searchWords();
    visits += context.kernels.stepBlocks(task, search, lengths.data[i], work + i * task.workWords());
  });
  return visits;
}

void countReach(const Context& context, const ReachTask& task, const Lane& all) {
  parallelFor(task.lanes, context.threads,
              [&](size_t i, size_t) { context.kernels.countReach(task, i, laneOf(task, all, i)); });
}

void countHops(const Context& context, const HopTask& task, const Lane& all, double* pairsAt) {
  parallelFor(task.lanes, context.threads, [&](size_t i, size_t) {
    context.kernels.countHops(task, i, laneOf(task, all, i), pairsAt + i * (task.within + 1));
  });
}

}  // namespace bitwalk
