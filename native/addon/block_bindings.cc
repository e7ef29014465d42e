// lib/kernels/native.ts declares this function.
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

}  // namespace

void exportBlockKernels(Napi::Object exports) { exportFunction<stepBlocksBinding>(exports, "stepBlocks"); }

}  // namespace bitwalk
