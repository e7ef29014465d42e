// graphblas multiply A B | cube GRAPH | describe
// Products are over ANY_PAIR_BOOL, on one thread. Results may stay unsorted, which is quicker.
#include <cmath>
#include <complex>

#include "driver.h"

extern "C" {
#include <GraphBLAS.h>
}

namespace {

using Indices = std::vector<GrB_Index>;

void check(GrB_Info info) {
  if (info != GrB_SUCCESS) throw std::runtime_error("GraphBLAS error " + std::to_string(info));
}

// All entries share one value, so none is stored.
GrB_Matrix patternOf(GrB_Index height, GrB_Index width, const Indices& rows, const Indices& columns) {
  GrB_Matrix matrix = nullptr;
  GrB_Scalar one = nullptr;
  check(GrB_Scalar_new(&one, GrB_BOOL));
  check(GrB_Scalar_setElement_BOOL(one, true));
  check(GrB_Matrix_new(&matrix, GrB_BOOL, height, width));
  check(GxB_Matrix_build_Scalar(matrix, rows.data(), columns.data(), one, rows.size()));
  check(GrB_Matrix_wait(matrix, GrB_MATERIALIZE));
  return matrix;
}

GrB_Matrix readMatrix(const char* path) {
  const std::vector<uint32_t> numbers = readNumbers(path);
  const size_t length = (numbers[1] + 31) / 32;
  Indices rows;
  Indices columns;
  for (size_t at = 0; at + 2 < numbers.size(); at++) {
    for (uint32_t bits = numbers[at + 2]; bits != 0; bits &= bits - 1) {
      rows.push_back(at / length);
      columns.push_back(at % length * 32 + __builtin_ctz(bits));
    }
  }
  return patternOf(numbers[0], numbers[1], rows, columns);
}

GrB_Matrix readGraph(const char* path) {
  const std::vector<uint32_t> numbers = readNumbers(path);
  const auto middle = numbers.begin() + 2 + numbers[1];
  return patternOf(numbers[0], numbers[0], {numbers.begin() + 2, middle}, {middle, numbers.end()});
}

std::string digestOf(GrB_Matrix matrix, GrB_Index side, bool asWords) {
  GrB_Index count = 0;
  check(GrB_Matrix_nvals(&count, matrix));
  Indices rows(count);
  Indices columns(count);
  check(GrB_Matrix_extractTuples_BOOL(rows.data(), columns.data(), nullptr, &count, matrix));
  if (!asWords) {
    PairDigest digest;
    for (size_t i = 0; i < count; i++) digest.add(uint32_t(rows[i]), uint32_t(columns[i]));
    return digest.text();
  }
  const size_t length = (side + 31) / 32;
  std::vector<uint32_t> words(side * length);
  for (size_t i = 0; i < count; i++) words[rows[i] * length + columns[i] / 32] |= 1U << (columns[i] % 32);
  WordDigest digest;
  for (const uint32_t word : words) digest.add(word);
  return digest.text();
}

int describe() {
  int version[3] = {};
  const char* compiler = nullptr;
  check(GxB_Global_Option_get(GxB_LIBRARY_VERSION, version));
  check(GxB_Global_Option_get(GxB_COMPILER_NAME, &compiler));
  std::cout << version[0] << '.' << version[1] << '.' << version[2] << ", compiled by " << compiler << std::endl;
  return 0;
}

}  // namespace

int main(int, char** argv) {
  check(GrB_init(GrB_NONBLOCKING));
  check(GxB_Global_Option_set(GxB_GLOBAL_NTHREADS, 1));
  if (std::string(argv[1]) == "describe") return describe();
  const bool cube = std::string(argv[1]) == "cube";
  GrB_Matrix a = cube ? readGraph(argv[2]) : readMatrix(argv[2]);
  GrB_Matrix b = cube ? a : readMatrix(argv[3]);
  GrB_Index side = 0;
  check(GrB_Matrix_nrows(&side, a));
  GrB_Matrix square = nullptr;
  GrB_Matrix out = nullptr;
  check(GrB_Matrix_new(&square, GrB_BOOL, side, side));
  check(GrB_Matrix_new(&out, GrB_BOOL, side, side));

  std::vector<Setting> settings;
  for (const auto& [name, method] :
       {std::pair{"default", GxB_DEFAULT}, {"Gustavson", GxB_AxB_GUSTAVSON}, {"hash", GxB_AxB_HASH}}) {
    GrB_Descriptor descriptor = nullptr;
    check(GrB_Descriptor_new(&descriptor));
    check(GrB_Descriptor_set(descriptor, GxB_AxB_METHOD, method));
    const auto multiply = [=](GrB_Matrix c, GrB_Matrix x, GrB_Matrix y, int formats) {
      check(GrB_Matrix_clear(c));
      check(GxB_Matrix_Option_set(c, GxB_SPARSITY_CONTROL, formats));
      check(GrB_mxm(c, nullptr, nullptr, GxB_ANY_PAIR_BOOL, x, y, descriptor));
    };
    if (!cube) {
      settings.push_back({name, [=] { multiply(out, a, b, GxB_AUTO_SPARSITY); }});
      settings.push_back({std::string(name) + ", sparse result", [=] { multiply(out, a, b, GxB_SPARSE); }});
      continue;
    }
    for (const bool squareFirst : {false, true}) {
      settings.push_back({std::string(name) + (squareFirst ? ", A²·A" : ", A·A²"), [=] {
                            multiply(square, a, a, GxB_SPARSE);
                            multiply(out, squareFirst ? square : a, squareFirst ? a : square, GxB_SPARSE);
                          }});
    }
  }
  return serve(settings, [=] { return digestOf(out, side, !cube); });
}
