// lib/kernels/native.ts declares these functions.
#include <algorithm>

#include "arguments.h"

namespace bitwalk {
namespace {

// The arguments that all the unions begin with.
struct RowCall {
  Context context;
  size_t from;
  size_t to;
  Stripe stripe;
  Lists picks;
  Lists made;
  RowSink sink;
};

Lists lists(Arguments& arguments, const char* name, napi_typedarray_type itemType) {
  return {arguments.array<const uint32_t>(name, napi_uint32_array, 1), arguments.array<const uint32_t>(name, itemType)};
}

RowCall rowCall(Arguments& arguments) {
  const Context context = arguments.context();
  const size_t from = arguments.integer("from", INT32_MAX);
  const size_t to = arguments.integer("to", INT32_MAX);
  require(from <= to, "the rows run backwards");
  const Stripe stripe = {arguments.integer("first", INT32_MAX), arguments.integer("width", INT32_MAX)};
  const Lists picks = lists(arguments, "picks", napi_uint32_array);
  const Span<uint32_t> starts = arguments.array<uint32_t>("starts", napi_uint32_array, to + 1);
  const Span<Cell> pool = arguments.array<Cell>("pool", napi_int32_array);
  const RowSink sink = {starts.data, pool.data, starts.data[from], std::min<size_t>(pool.size, UINT32_MAX)};
  require(sink.used <= sink.limit, "the rows start outside their array");
  return {context, from, to, stripe, picks, {{starts.data, starts.size}, {pool.data, pool.size}}, sink};
}

size_t uniteRowsBinding(Arguments& arguments) {
  RowCall call = rowCall(arguments);
  const UnionTask task = {call.picks, lists(arguments, "source", napi_int32_array), arguments.flag("includePicks"),
                          call.stripe};
  return uniteRows(call.context, task, call.from, call.to, call.sink);
}

size_t walkRowsBinding(Arguments& arguments) {
  RowCall call = rowCall(arguments);
  const WalkTask task = {call.picks, arguments.integer("length", kLongestListedWalk), arguments.flag("includeShorter"),
                         call.stripe};
  require(task.length > 0, "a walk has no edges");
  return walkRows(call.context, task, call.from, call.to, call.sink);
}

size_t closeRowsBinding(Arguments& arguments) {
  RowCall call = rowCall(arguments);
  const ClosureTask task = {call.picks, call.made, arguments.array<const uint32_t>("columnStarts", napi_uint32_array),
                            call.stripe};
  return closeRows(call.context, task, call.from, call.to, call.sink);
}

}  // namespace

void exportRowKernels(Napi::Object exports) {
  exportFunction<uniteRowsBinding>(exports, "uniteRows");
  exportFunction<walkRowsBinding>(exports, "walkRows");
  exportFunction<closeRowsBinding>(exports, "closeRows");
}

}  // namespace bitwalk
