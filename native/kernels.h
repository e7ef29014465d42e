// The table that each instruction set fills. Its functions run on the calling thread, and trust their shapes;
// the drivers add blocking and threads, and the addon checks the arguments.
#pragma once

#include <vector>

#include "bits.h"
#include "block_walks.h"
#include "column_counts.h"
#include "compressed_rows.h"

namespace bitwalk {

// A dense product, cut into blocks of `blockRows` rows by kLineWords words. Packed operands and `work` start on a
// cache line. The kernel pads them with zeros, so it alone deals with edges.
struct ProductKernel {
  size_t blockRows;
  // Packed rows are padded to a multiple of this.
  size_t tileRows;
  // One padded row of A packs into this many bytes for each of its words.
  size_t packedBytesPerWord;
  size_t workWords;
  void (*packA)(const MatrixView& block, Word* packed);
  // Packs a strip of at most kLineWords words into roundUp(rows, 64) * kLineWords words or fewer.
  void (*packB)(const MatrixView& strip, Word* packed);
  void (*multiply)(const MatrixView& block, const Word* packedA, const Word* packedB, size_t depthWords,
                   bool accumulate, Word* work);
};

// The side of the squares that `transposeTile` takes, in bits.
constexpr size_t kTransposeTile = kLineWords * kWordBits;
// The most rows of `columns` that `countTile` takes.
constexpr size_t kCountTile = 32;
constexpr size_t kListSlack = kWordBits;
// The CPU's own fetching stops at the end of a page.
constexpr size_t kPageBytes = 4096;
// `combineStrip` takes picks in groups of this many.
constexpr size_t kPicksInGroup = 8;
// The word at which a line of a packed strip starts. Narrow, because every strip reads all the picks again, through the
// cache that should be holding the strip. In words, because a load can scale those by itself, which saves a tenth.
using StripPick = std::uint16_t;
// As many as a StripPick can reach: 512 KB, which the second-level cache holds.
constexpr size_t kStripRows = (size_t{1} << 16) / kLineWords;

// Each row's picks in a packed strip: those of row i are `picks` from starts[i] up to starts[i + 1].
// A row has whole groups, after one more pick if its count is odd.
struct StripPicks {
  const uint32_t* starts;
  const StripPick* picks;
};

// The columns of the ones in each row of a matrix. kShortList more can be read from the start of any row's.
struct ListedOnes {
  struct Row {
    uint32_t begin;
    uint32_t size;
  };
  Row* rows;
  uint32_t* columns;
};
constexpr size_t kShortList = 16;

struct Kernels {
  const char* name;
  // By Op. `out` may be `a` or `b`.
  void (*bitwise[kOpCount])(Word* out, const Word* a, const Word* b, size_t words);
  Word (*count[kOpCount])(const Word* a, const Word* b, size_t words);
  // `work` holds kTransposeTile * kLineWords words.
  void (*transposeTile)(const MatrixView& out, const MatrixView& in, Word* work);
  // out[i * outStride + j] counts the bits common to row i of `a` and row j of `columns`.
  // `work` holds kCountTile * a.words() words.
  void (*countTile)(uint32_t* out, size_t outStride, const MatrixView& a, const MatrixView& columns, Word* work);
  // Lists the columns of each row's ones; row i ends at out[ends[i]]. Gives up within kListSlack of the end of `out`.
  bool (*listOnes)(const MatrixView& rows, uint32_t* ends, Span<uint32_t> out);
  // The same, for rows that are less sparse. Inside each stretch of kStripRows columns, the order is free.
  bool (*listManyOnes)(const MatrixView& rows, uint32_t* ends, Span<uint32_t> out);
  // Copies a strip of at most kLineWords words so that each row is one cache line.
  void (*packStrip)(const MatrixView& strip, Word* packed);

  // By Ring.
  void (*multiplyVector[kRingCount])(Word* out, const MatrixView& a, const Word* vector);
  // One row of a product: the sum of the rows of `b` that `selector` picks. Returns how many it had to read.
  size_t (*combineRow[kRingCount])(Word* out, const Word* selector, const MatrixView& b);
  // Row i becomes the sum of the listed rows that `picks` names from starts[i] up to starts[i + 1].
  void (*scatterRows[kRingCount])(const MatrixView& out, const uint32_t* starts, const uint32_t* picks,
                                  ListedOnes ones);
  // Sums the lines that each row picks, into the row or on top of it.
  void (*combineStrip[kRingCount])(const MatrixView& out, StripPicks rows, const Word* strip, bool accumulate);
  ProductKernel product[kRingCount];

  // All three make rows `from` up to `to`, and return the first that did not fit in the sink. `work` starts out as
  // zeros, and can serve the next call as it is if every row fitted.
  size_t (*uniteRows)(const UnionTask& task, size_t from, size_t to, RowSink& sink, Word* work);
  size_t (*walkRows)(const WalkTask& task, size_t from, size_t to, RowSink& sink, Word* work);
  size_t (*closeRows)(const ClosureTask& task, size_t from, size_t to, RowSink& sink, Word* work);

  // Advances one search, and returns the nodes and edges that it visited.
  size_t (*stepBlocks)(const BlockTask& task, Word* search, uint32_t& length, Word* work);
  // Both advance the lane with this index.
  void (*countReach)(const ReachTask& task, size_t index, const Lane& lane);
  void (*countHops)(const HopTask& task, size_t index, const Lane& lane, double* pairsAt);
};

#if defined(__x86_64__) || defined(_M_X64)
#define BITWALK_X86 1
extern const Kernels kAvx512Kernels;
extern const Kernels kAvx2Kernels;
#elif defined(__aarch64__) || defined(_M_ARM64)
#define BITWALK_ARM 1
extern const Kernels kNeonKernels;
#endif
extern const Kernels kPortableKernels;

// The tables that this CPU and operating system can run, fastest first.
std::vector<const Kernels*> usableKernels();

}  // namespace bitwalk
