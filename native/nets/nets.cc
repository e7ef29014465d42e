#include "nets.h"

#include "../generic/prelude.h"
#include "../parallel.h"

namespace bitwalk {
namespace {

// A thread is worth starting for about 8 MB of output.
constexpr double kLeastCoordinatesEach = 1 << 20;

struct NetLoops {
  void (*walkRun)(NetWalk walk, uint32_t* point);
  void (*scrambleLeft)(LeftScramble scramble);
};

// The product is exact, so a fused multiply-add gives the same bits. Signed words convert in one instruction.
BITWALK_INLINE double toCoordinate(uint32_t word, double offset) {
  return static_cast<std::int32_t>(word) * 0x1p-31 + offset;
}

// On ARM this is already NEON.
namespace baseline {
#include "loops.h"
}  // namespace baseline

#ifdef BITWALK_X86
BITWALK_TARGET_BEGIN("avx2,bmi,bmi2")
namespace avx2 {
#include "loops.h"
}  // namespace avx2
BITWALK_TARGET_END

BITWALK_TARGET_BEGIN("avx2,bmi,bmi2,avx512f,avx512dq,avx512bw,avx512vl")
namespace avx512 {
#include "loops.h"
}  // namespace avx512
BITWALK_TARGET_END
#endif

const NetLoops& loopsFor([[maybe_unused]] const Context& context) {
#ifdef BITWALK_X86
  if (&context.kernels == &kAvx512Kernels) return avx512::kLoops;
  if (&context.kernels == &kAvx2Kernels) return avx2::kLoops;
#endif
  return baseline::kLoops;
}

// The words of point `to`, from those of the walk's first point.
std::vector<uint32_t> jump(const NetWalk& walk, const uint32_t* first, Word to) {
  std::vector<uint32_t> point(first, first + walk.dims);
  const Word differing = walk.from ^ to;
  for (Word change = differing ^ (differing >> 1); change != 0; change &= change - 1) {
    const uint32_t* column = walk.columns + lowestBit(change) * walk.stride;
    for (size_t j = 0; j < walk.dims; j++) point[j] ^= column[j];
  }
  return point;
}

}  // namespace

void walkNet(const Context& context, const NetWalk& walk, uint32_t* point) {
  const NetLoops& loops = loopsFor(context);
  const size_t size = walk.count * walk.dims;
  adviseHugePages(walk.out, size * sizeof(double));
  const size_t threads = threadsFor(static_cast<double>(size), kLeastCoordinatesEach, context.threads);
  if (threads == 1) return loops.walkRun(walk, point);
  const size_t share = divideUp(walk.count, threads);
  parallelFor(divideUp(walk.count, share), threads, [&](size_t task, size_t) {
    NetWalk part = walk;
    part.from += task * share;
    part.count = std::min(share, walk.count - task * share);
    part.out += task * share * walk.dims;
    loops.walkRun(part, jump(walk, point, part.from).data());
  });
}

void scrambleNetLeft(const Context& context, const LeftScramble& scramble) { loopsFor(context).scrambleLeft(scramble); }

void scrambleNetNested(const uint32_t* steps, const uint32_t* draws, size_t columnCount, uint32_t* out) {
  const size_t count = size_t{1} << columnCount;
  uint32_t word = draws[0];
  size_t index = 0;
  out[0] = word;
  for (size_t rank = 1; rank < count; rank++) {
    const uint32_t* step = steps + 3 * size_t{lowestBit(rank)};
    word ^= step[0] ^ (draws[rank] & step[1]);
    // The steps come from JavaScript, so the index is kept inside `out` here.
    index = (index ^ step[2]) & (count - 1);
    out[index] = word;
  }
}

}  // namespace bitwalk
