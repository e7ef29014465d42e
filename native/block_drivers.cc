#include <atomic>

#include "drivers.h"
#include "parallel.h"

namespace bitwalk {

size_t stepBlocks(const Context& context, const BlockTask& task, Word* searches, Span<uint32_t> lengths) {
  Word* work = context.scratch.reserve(lengths.size * task.workWords());
  std::atomic<size_t> visits{0};
  parallelFor(lengths.size, context.threads, [&](size_t i, size_t) {
    Word* search = searches + i * task.searchWords();
    visits += context.kernels.stepBlocks(task, search, lengths.data[i], work + i * task.workWords());
  });
  return visits;
}

}  // namespace bitwalk
