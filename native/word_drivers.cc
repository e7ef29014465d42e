// Operations that read each word once.
#include "drivers.h"
#include "parallel.h"

namespace bitwalk {
namespace {

constexpr size_t kChunkWords = size_t{1} << 15;

// Below 2 MB a thread, starting it takes longer than the pass.
size_t threadsForPass(const Context& context, size_t words) {
  return threadsFor(static_cast<double>(words), 1 << 18, context.threads);
}

}  // namespace

void bitwise(const Context& context, Op op, const MatrixView& out, const MatrixView& a, const MatrixView& b) {
  const size_t words = out.words();
  if (words == 0) return;
  const auto kernel = context.kernels.bitwise[static_cast<size_t>(op)];
  const size_t chunksInRow = divideUp(words, kChunkWords);
  const size_t rowsInChunk = divideUp(kChunkWords, words);
  const size_t chunks = divideUp(out.rows, rowsInChunk) * chunksInRow;
  parallelFor(chunks, threadsForPass(context, out.rows * words), [&](size_t chunk, size_t) {
    const size_t firstRow = chunk / chunksInRow * rowsInChunk;
    const size_t first = chunk % chunksInRow * kChunkWords;
    for (size_t i = firstRow; i < std::min(firstRow + rowsInChunk, out.rows); i++) {
      kernel(out.row(i) + first, a.row(i) + first, b.row(i) + first, std::min(kChunkWords, words - first));
    }
  });
}

Word count(const Context& context, Op op, const Word* a, const Word* b, size_t words) {
  const auto kernel = context.kernels.count[static_cast<size_t>(op)];
  std::atomic<Word> total{0};
  parallelFor(divideUp(words, kChunkWords), threadsForPass(context, words), [&](size_t chunk, size_t) {
    const size_t first = chunk * kChunkWords;
    total += kernel(a + first, b + first, std::min(kChunkWords, words - first));
  });
  return total;
}

void transpose(const Context& context, const MatrixView& out, const MatrixView& in) {
  constexpr size_t kWorkWords = kTransposeTile * kLineWords;
  const size_t threads = threadsForPass(context, 2 * in.rows * in.words());
  Word* work = context.scratch.reserve(threads * kWorkWords);
  const size_t tilesDown = divideUp(in.rows, kTransposeTile);
  const size_t tilesAcross = divideUp(in.columns, kTransposeTile);
  parallelFor(tilesDown * tilesAcross, threads, [&](size_t tile, size_t thread) {
    const size_t across = tile / tilesDown;
    const size_t down = tile % tilesDown;
    context.kernels.transposeTile(
        out.rowRange(across * kTransposeTile, kTransposeTile).wordRange(down * kLineWords, kLineWords),
        in.rowRange(down * kTransposeTile, kTransposeTile).wordRange(across * kLineWords, kLineWords),
        work + thread * kWorkWords);
  });
}

void multiplyVector(const Context& context, Ring ring, Word* out, const MatrixView& a, const Word* vector) {
  constexpr size_t kChunkRows = kLineWords * kWordBits;
  const auto kernel = context.kernels.multiplyVector[static_cast<size_t>(ring)];
  parallelFor(divideUp(a.rows, kChunkRows), threadsForPass(context, a.rows * a.words()), [&](size_t chunk, size_t) {
    kernel(out + chunk * kLineWords, a.rowRange(chunk * kChunkRows, kChunkRows), vector);
  });
}

}  // namespace bitwalk
