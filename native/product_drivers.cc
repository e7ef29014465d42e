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

size_t combineRows(const Context& context, Ring ring, const MatrixView& c, const MatrixView& a, const MatrixView& b,
                   size_t budget) {
  constexpr size_t kChunkRows = 64;
  const auto kernel = context.kernels.combineRow[static_cast<size_t>(ring)];
  const auto allowance = static_cast<std::int64_t>(std::min(budget, b.rows));
  // Cheap rows earn credit for dear ones. The opening credit lets a few hubs through.
  std::atomic<std::int64_t> credit{allowance * static_cast<std::int64_t>(std::min<size_t>(c.rows / 64, 32))};
  std::atomic<size_t> done{c.rows};
  const auto runChunk = [&](size_t chunk) {
    const size_t end = std::min((chunk + 1) * kChunkRows, c.rows);
    const std::int64_t opening = credit;
    std::int64_t earned = 0;
    for (size_t i = chunk * kChunkRows; i < end && i < done; i++) {
      earned += allowance - static_cast<std::int64_t>(kernel(c.row(i), a.row(i), b));
      if (opening + earned >= 0) continue;
      size_t known = done;
      while (i + 1 < known && !done.compare_exchange_weak(known, i + 1)) {
      }
    }
    credit += earned;
  };

  // The first chunk shows whether the method suits, and how much work there is for threads.
  const std::int64_t before = credit;
  runChunk(0);
  if (done <= kChunkRows) return done;
  const double picksInRow = static_cast<double>(allowance) - static_cast<double>(credit - before) / kChunkRows;
  const double wordsInRow = (picksInRow + 1) * static_cast<double>(c.words()) + static_cast<double>(a.words());
  const size_t threads = threadsFor(wordsInRow * static_cast<double>(c.rows), 1 << 20, context.threads);
  parallelFor(divideUp(c.rows, kChunkRows) - 1, threads, [&](size_t chunk, size_t) { runChunk(chunk + 1); });
  return done;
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
