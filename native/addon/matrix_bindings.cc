// lib/kernels/native.ts declares these functions.
#include "arguments.h"

namespace bitwalk {
namespace {

size_t side(Arguments& arguments, const char* name) { return arguments.integer(name, INT32_MAX); }

size_t wordCount(Arguments& arguments) {
  const size_t length = arguments.integer("length");
  if (length % 2 != 0) Arguments::reject<std::out_of_range>("length", "must be even");
  return length / 2;
}

struct ProductOperands {
  Context context;
  Ring ring;
  MatrixView c, a, b;
};

ProductOperands productOperands(Arguments& arguments) {
  const Context context = arguments.context();
  const auto ring = arguments.choice<Ring>("ring", kRingCount);
  const size_t rows = side(arguments, "rows");
  const size_t depth = side(arguments, "depth");
  const size_t columns = side(arguments, "columns");
  // Braces evaluate from left to right.
  return {context, ring, arguments.matrix("out", rows, columns), arguments.matrix("a", rows, depth),
          arguments.matrix("b", depth, columns)};
}

void bitwiseBinding(Arguments& arguments) {
  const Context context = arguments.context();
  const auto op = arguments.choice<Op>("op", kOpCount);
  const size_t words = wordCount(arguments);
  const auto asRow = [&](const char* name) {
    return MatrixView{arguments.words(name, words), words, 1, words * kWordBits};
  };
  const MatrixView out = asRow("out");
  const MatrixView a = asRow("a");
  bitwise(context, op, out, a, asRow("b"));
}

void bitwiseViewsBinding(Arguments& arguments) {
  const Context context = arguments.context();
  const auto op = arguments.choice<Op>("op", kOpCount);
  const size_t rows = side(arguments, "rows");
  const size_t columns = side(arguments, "columns");
  const MatrixView out = arguments.matrix("out", rows, columns);
  const MatrixView a = arguments.matrix("a", rows, columns);
  bitwise(context, op, out, a, arguments.matrix("b", rows, columns));
}

Word countBinding(Arguments& arguments) {
  const Context context = arguments.context();
  const auto op = arguments.choice<Op>("op", kOpCount);
  const size_t words = wordCount(arguments);
  const Word* a = arguments.words("a", words);
  return count(context, op, a, arguments.words("b", words), words);
}

void transposeBinding(Arguments& arguments) {
  const Context context = arguments.context();
  const size_t height = side(arguments, "rows");
  const size_t width = side(arguments, "columns");
  const MatrixView out = arguments.matrix("out", width, height);
  transpose(context, out, arguments.matrix("a", height, width));
}

void multiplyVectorBinding(Arguments& arguments) {
  const Context context = arguments.context();
  const auto ring = arguments.choice<Ring>("ring", kRingCount);
  const size_t rows = side(arguments, "rows");
  const size_t columns = side(arguments, "columns");
  Word* out = arguments.words("out", divideUp(rows, kWordBits));
  const MatrixView a = arguments.matrix("a", rows, columns);
  multiplyVector(context, ring, out, a, arguments.words("vector", a.words()));
}

void multiplyBinding(Arguments& arguments) {
  const ProductOperands p = productOperands(arguments);
  multiply(p.context, p.ring, p.c, p.a, p.b, arguments.flag("accumulate"));
}

size_t combineRowsBinding(Arguments& arguments) {
  const ProductOperands p = productOperands(arguments);
  return combineRows(p.context, p.ring, p.c, p.a, p.b, arguments.integer("budget"));
}

void countProductBinding(Arguments& arguments) {
  const Context context = arguments.context();
  const size_t rows = side(arguments, "rows");
  const size_t depth = side(arguments, "depth");
  const size_t columns = side(arguments, "columns");
  uint32_t* out = arguments.array<uint32_t>("out", napi_uint32_array, rows * columns).data;
  const MatrixView a = arguments.matrix("a", rows, depth);
  countProduct(context, out, a, arguments.matrix("b", columns, depth));
}

// Readies a new array for the kernels, and returns how many elements lie before its first cache line.
size_t prepareArrayBinding(Arguments& arguments) {
  constexpr size_t kLineBytes = kLineWords * sizeof(Word);
  const Span<Word> all = arguments.array<Word>("array", napi_int32_array);
  adviseHugePages(all.data, all.size * sizeof(Word));
  return bytesToBoundary(all.data, kLineBytes) / sizeof(uint32_t);
}

}  // namespace

void exportMatrixKernels(Napi::Object exports) {
  exportFunction<bitwiseBinding>(exports, "bitwise");
  exportFunction<bitwiseViewsBinding>(exports, "bitwiseViews");
  exportFunction<countBinding>(exports, "count");
  exportFunction<transposeBinding>(exports, "transpose");
  exportFunction<multiplyVectorBinding>(exports, "multiplyVector");
  exportFunction<multiplyBinding>(exports, "multiply");
  exportFunction<combineRowsBinding>(exports, "combineRows");
  exportFunction<countProductBinding>(exports, "countProduct");
  exportFunction<prepareArrayBinding>(exports, "prepareArray");
}

}  // namespace bitwalk
