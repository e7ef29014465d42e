#include <cstring>

#include "drivers.h"
#include "row_pipeline.h"

namespace bitwalk {
namespace {

// Work is counted in cells read. Finding a row costs about as much as reading this many.
constexpr double kWorkToPick = 16;
constexpr double kLeastWorkEach = 1 << 19;

// Rows that read none of the rows being made.
template <class Task>
struct IndependentRows {
  size_t (*kernel)(const Task&, size_t, size_t, RowSink&, Word*);
  const Task& task;

  bool canMake(size_t /*row*/, size_t /*finished*/) const { return true; }
  size_t make(size_t from, size_t to, size_t /*finished*/, RowSink& sink, Word* work) const {
    return kernel(task, from, to, sink, work);
  }
};

struct ClosureRows {
  const Kernels& kernels;
  const ClosureTask& task;

  bool canMake(size_t row, size_t finished) const {
    const Span<const uint32_t> picks = task.picks[row];
    return std::all_of(picks.data, picks.data + picks.size,
                       [&](size_t pick) { return pick < finished || pick == row; });
  }
  size_t make(size_t from, size_t to, size_t finished, RowSink& sink, Word* work) const {
    // Not even a prefetch may look at the rows that other threads are writing.
    ClosureTask limited = task;
    limited.earlier.starts.size = finished + 1;
    return kernels.closeRows(limited, from, to, sink, work);
  }
};

template <class Rows>
size_t makeRows(const Context& context, const Rows& rows, const Lists& picks, double workInPick, size_t from, size_t to,
                RowSink& sink) {
  if (from == to) return to;
  const Stripe& stripe = rows.task.stripe;
  const auto pickCount = static_cast<double>(picks[to - 1].data - picks[from].data);
  const size_t threads = threadsFor(pickCount * (workInPick + kWorkToPick), kLeastWorkEach, context.threads);
  if (threads > 1) return RowPipeline<Rows>::run(rows, stripe, from, to, sink, threads, context.scratch);
  Word* work = context.scratch.reserve(stripe.workWords());
  std::memset(work, 0, stripe.workWords() * sizeof(Word));
  return rows.make(from, to, to, sink, work);
}

double meanLength(const Lists& lists) {
  return static_cast<double>(lists.items.size) / static_cast<double>(lists.starts.size);
}

}  // namespace

size_t uniteRows(const Context& context, const UnionTask& task, size_t from, size_t to, RowSink& sink) {
  const IndependentRows<UnionTask> rows = {context.kernels.uniteRows, task};
  return makeRows(context, rows, task.picks, meanLength(task.source), from, to, sink);
}

size_t walkRows(const Context& context, const WalkTask& task, size_t from, size_t to, RowSink& sink) {
  double walksInPick = 1;
  for (size_t edge = 1; edge < task.length; edge++) walksInPick *= meanLength(task.edges);
  const IndependentRows<WalkTask> rows = {context.kernels.walkRows, task};
  return makeRows(context, rows, task.edges, walksInPick, from, to, sink);
}

size_t closeRows(const Context& context, const ClosureTask& task, size_t from, size_t to, RowSink& sink) {
  const double meanLengthSoFar = static_cast<double>(sink.used) / static_cast<double>(from + 1);
  return makeRows(context, ClosureRows{context.kernels, task}, task.picks, meanLengthSoFar, from, to, sink);
}

}  // namespace bitwalk
