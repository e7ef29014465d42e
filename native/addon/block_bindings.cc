// lib/kernels/native.ts declares these functions.
#include "arguments.h"

namespace bitwalk {
namespace {

constexpr size_t kMostSearches = 256;

Lists edges(Arguments& arguments, const char* name, size_t nodeCount) {
  return {arguments.array<const uint32_t>(name, napi_uint32_array, nodeCount + 1),
          arguments.array<const uint32_t>(name, napi_uint32_array)};
}

size_t stepBlocksBinding(Arguments& arguments) {
  const Context context = arguments.context();
  const size_t nodeCount = arguments.integer("nodeCount", INT32_MAX);
  const BlockTask task = {nodeCount,
                          edges(arguments, "successors", nodeCount),
                          edges(arguments, "predecessors", nodeCount),
                          arguments.flag("keepShorter"),
                          arguments.integer("lastLength", INT32_MAX),
                          arguments.integer("mostWork", INT32_MAX)};
  const size_t count = arguments.integer("count", kMostSearches);
  Word* searches = arguments.words("cells", count * task.searchWords());
  uint32_t* lengths = arguments.array<uint32_t>("lengths", napi_uint32_array, count).data;
  return stepBlocks(context, task, searches, {lengths, count});
}

ColumnTask columnTask(Arguments& arguments) {
  const size_t nodeCount = arguments.integer("nodeCount", INT32_MAX);
  const Lists predecessors = edges(arguments, "predecessors", nodeCount);
  const size_t columnCount = arguments.integer("columnCount", INT32_MAX);
  const uint32_t* columns = arguments.array<const uint32_t>("columns", napi_uint32_array, columnCount).data;
  const size_t lanes = arguments.integer("lanes", kMostSearches);
  return {nodeCount, predecessors, {columns, columnCount}, lanes, arguments.integer("mostWork", INT32_MAX)};
}

template <class Task>
Lane lanesOf(Arguments& arguments, const Task& task) {
  return {arguments.array<LanePlace>("places", napi_uint32_array, task.lanes).data,
          arguments.words("cells", task.lanes * task.laneWords()),
          arguments.array<uint32_t>("counts", napi_uint32_array, task.lanes * task.nodeCount).data};
}

void countReachBinding(Arguments& arguments) {
  const Context context = arguments.context();
  const ReachTask task = {columnTask(arguments), arguments.integer("weight", INT32_MAX)};
  countReach(context, task, lanesOf(arguments, task));
}

void countHopsBinding(Arguments& arguments) {
  const Context context = arguments.context();
  const HopTask task = {columnTask(arguments), arguments.flag("reflexive"), arguments.flag("byNode"),
                        arguments.integer("within", INT32_MAX)};
  const Lane lanes = lanesOf(arguments, task);
  const Span<double> pairsAt = arguments.array<double>("pairsAt", napi_float64_array, task.lanes * (task.within + 1));
  countHops(context, task, lanes, pairsAt.data);
}

}  // namespace

void exportBlockKernels(Napi::Object exports) {
  exportFunction<stepBlocksBinding>(exports, "stepBlocks");
  exportFunction<countReachBinding>(exports, "countReach");
  exportFunction<countHopsBinding>(exports, "countHops");
}

}  // namespace bitwalk
