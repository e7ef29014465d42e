#include <cstring>

#include "drivers.h"
#include "parallel.h"

namespace bitwalk {
namespace {

constexpr size_t kPartsPerThread = 4;

struct Part {
  size_t from;
  size_t to;
  size_t origin;
  RowSink sink;
  size_t reached;
};

// Each part writes into its own share of the free space. The shares are then closed up, as far as the first part that
// ran out of room, so the layout is the same as from one thread.
size_t uniteInParts(const Context& context, const UnionTask& task, size_t from, size_t to, RowSink& sink,
                    size_t threads, Word* work) {
  std::vector<Part> parts(threads * kPartsPerThread);
  const size_t share = (sink.limit - sink.used) / parts.size();
  for (size_t i = 0; i < parts.size(); i++) {
    const size_t origin = sink.used + i * share;
    const auto boundary = [&](size_t part) { return from + (to - from) * part / parts.size(); };
    parts[i] = {boundary(i), boundary(i + 1), origin, {sink.starts, sink.pool, origin, origin + share}, 0};
  }
  parallelFor(parts.size(), threads, [&](size_t i, size_t thread) {
    RowSink own = parts[i].sink;
    parts[i].reached =
        context.kernels.uniteRows(task, parts[i].from, parts[i].to, own, work + thread * task.stripe.workWords());
    parts[i].sink = own;
  });
  for (const Part& part : parts) {
    const size_t cells = part.sink.used - part.origin;
    if (cells > 0) std::memmove(sink.pool + sink.used, sink.pool + part.origin, cells * sizeof(Cell));
    for (size_t row = part.from; row < part.reached; row++) {
      sink.starts[row + 1] -= static_cast<uint32_t>(part.origin - sink.used);
    }
    sink.used += cells;
    if (part.reached < part.to) return part.reached;
  }
  return to;
}

}  // namespace

size_t uniteRows(const Context& context, const UnionTask& task, size_t from, size_t to, RowSink& sink) {
  if (from == to) return to;
  const auto picks = static_cast<double>(task.picks[to - 1].data - task.picks[from].data);
  const double cellsInRow = static_cast<double>(task.source.items.size) / static_cast<double>(task.source.starts.size);
  const size_t threads = threadsFor(picks * (cellsInRow + 16), 1 << 19, context.threads);
  Word* work = context.scratch.reserve(threads * task.stripe.workWords());
  if (threads > 1) from = uniteInParts(context, task, from, to, sink, threads, work);
  return from == to ? to : context.kernels.uniteRows(task, from, to, sink, work);
}

// Each row needs those before it, so this takes one thread.
size_t closeRows(const Context& context, const ClosureTask& task, size_t from, size_t to, RowSink& sink) {
  return context.kernels.closeRows(task, from, to, sink, context.scratch.reserve(task.stripe.workWords()));
}

}  // namespace bitwalk
