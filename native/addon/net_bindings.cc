// Bindings of the base-2 net kernels in ../nets/. lib/kernels/net-kernels.ts declares them.
#include "../nets/nets.h"
#include "arguments.h"

namespace bitwalk {
namespace {

constexpr size_t kMostPoints = size_t{1} << 32;
constexpr size_t kMostDiagonals = 30;

Span<uint32_t> wordArray(Arguments& arguments, const char* name, size_t leastSize = 0) {
  return arguments.array<uint32_t>(name, napi_int32_array, leastSize);
}

void walkBinding(Arguments& arguments) {
  const Context context = arguments.context();
  const Span<uint32_t> columns = wordArray(arguments, "columns");
  const size_t stride = arguments.integer("stride", INT32_MAX);
  const size_t fromDim = arguments.integer("fromDim", stride);
  const Span<uint32_t> point = wordArray(arguments, "point", 1);
  require(point.size <= stride - fromDim, "the point has more coordinates than the net");
  const size_t from = arguments.integer("from", kMostPoints);
  const size_t count = arguments.integer("count", kMostPoints - from);
  const double offset = static_cast<double>(arguments.integer("offset")) * 0x1p-32;
  double* out = arguments.array<double>("out", napi_float64_array, count * point.size).data;
  if (count == 0) return;
  const size_t last = from + count - 1;
  require(last == 0 || highestBit(last) < columns.size / stride, "the walk goes past the last point");
  const uint32_t* first = last == 0 ? nullptr : columns.data + fromDim;
  walkNet(context, {first, stride, point.size, from, count, offset, out}, point.data);
}

void scrambleLeftBinding(Arguments& arguments) {
  const Context context = arguments.context();
  const Span<uint32_t> columns = wordArray(arguments, "columns");
  const size_t stride = arguments.integer("stride", INT32_MAX);
  const Span<uint32_t> diagonals = wordArray(arguments, "diagonals");
  uint32_t* out = wordArray(arguments, "out", columns.size).data;
  if (columns.size == 0) return;
  require(stride > 0 && columns.size % stride == 0 && diagonals.size % stride == 0,
          "the stride does not fit the arrays");
  require(diagonals.size / stride <= kMostDiagonals, "there are more diagonals than a word has");
  scrambleNetLeft(context, {columns.data, diagonals.data, stride, columns.size / stride, diagonals.size / stride, out});
}

void scrambleNestedBinding(Arguments& arguments) {
  const Span<uint32_t> steps = wordArray(arguments, "steps");
  const Span<uint32_t> draws = wordArray(arguments, "draws", 1);
  uint32_t* out = wordArray(arguments, "out", draws.size).data;
  const size_t columnCount = highestBit(draws.size);
  require(draws.size == size_t{1} << columnCount && steps.size == 3 * columnCount, "the steps do not fit the draws");
  scrambleNetNested(steps.data, draws.data, columnCount, out);
}

}  // namespace

void exportNetKernels(Napi::Object exports) {
  exportFunction<walkBinding>(exports, "netWalk");
  exportFunction<scrambleLeftBinding>(exports, "netScrambleLeft");
  exportFunction<scrambleNestedBinding>(exports, "netScrambleNested");
}

}  // namespace bitwalk
