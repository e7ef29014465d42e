#include "drivers.h"
#include "parallel.h"

namespace bitwalk {
namespace {

double wordProducts(const MatrixView& a, size_t columns) {
  return static_cast<double>(a.rows) * static_cast<double>(a.words()) * static_cast<double>(columns);
}

}  // namespace

void multiply(const Context& context, Ring ring, const MatrixView& c, const MatrixView& a, const MatrixView& b,
              bool accumulate) {
  if (c.rows == 0 || c.columns == 0) return;
  const ProductKernel& kernel = context.kernels.product[static_cast<size_t>(ring)];
  const size_t threads = threadsFor(wordProducts(a, roundUp(c.columns, kWordBits)), 1 << 25, context.threads);
  const size_t blocks = divideUp(c.rows, kernel.blockRows);
  const size_t blockRows = roundUp(divideUp(c.rows, blocks), kernel.tileRows);
  const size_t strips = divideUp(c.words(), kLineWords);
  const size_t blockWords = roundUp(blockRows * a.words() * kernel.packedBytesPerWord / sizeof(Word), kLineWords);
  const size_t stripWords = a.words() * kWordBits * kLineWords;

  Word* packedA = context.scratch.reserve(blocks * blockWords + strips * stripWords + threads * kernel.workWords);
  Word* packedB = packedA + blocks * blockWords;
  Word* work = packedB + strips * stripWords;
  const size_t usedBlocks = divideUp(c.rows, blockRows);

  parallelFor(usedBlocks + strips, threads, [&](size_t task, size_t) {
    if (task < usedBlocks) return kernel.packA(a.rowRange(task * blockRows, blockRows), packedA + task * blockWords);
    const size_t strip = task - usedBlocks;
    kernel.packB(b.wordRange(strip * kLineWords, kLineWords), packedB + strip * stripWords);
  });
  parallelFor(usedBlocks * strips, threads, [&](size_t task, size_t thread) {
    // Threads take different rows at once: neighbouring strips can share cache lines of the result.
    const size_t block = threads > 1 ? task % usedBlocks : task / strips;
    const size_t strip = threads > 1 ? task / usedBlocks : task % strips;
    kernel.multiply(c.rowRange(block * blockRows, blockRows).wordRange(strip * kLineWords, kLineWords),
                    packedA + block * blockWords, packedB + strip * stripWords, a.words(), accumulate,
                    work + thread * kernel.workWords);
  });
}

void countProduct(const Context& context, uint32_t* out, const MatrixView& a, const MatrixView& columns) {
  constexpr size_t kBlockRows = 256;
  const size_t threads = threadsFor(wordProducts(a, columns.rows), 1 << 22, context.threads);
  const size_t workWords = kCountTile * a.words();
  Word* work = context.scratch.reserve(threads * workWords);
  const size_t tiles = divideUp(columns.rows, kCountTile);
  parallelFor(divideUp(a.rows, kBlockRows) * tiles, threads, [&](size_t task, size_t thread) {
    const size_t row = task / tiles * kBlockRows;
    const size_t column = task % tiles * kCountTile;
    context.kernels.countTile(out + row * columns.rows + column, columns.rows, a.rowRange(row, kBlockRows),
                              columns.rowRange(column, kCountTile), work + thread * workWords);
  });
}

}  // namespace bitwalk
