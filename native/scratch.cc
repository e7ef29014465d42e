#include "scratch.h"

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace bitwalk {
namespace {

constexpr size_t kHugePageBytes = size_t{2} << 20;

}  // namespace

void adviseHugePages([[maybe_unused]] void* data, [[maybe_unused]] size_t bytes) {
#ifdef MADV_HUGEPAGE
  const size_t skipped = bytesToBoundary(data, kHugePageBytes);
  if (bytes < skipped + kHugePageBytes) return;
  madvise(static_cast<char*>(data) + skipped, (bytes - skipped) / kHugePageBytes * kHugePageBytes, MADV_HUGEPAGE);
#endif
}

Word* Scratch::reserve(size_t words) {
  if (words <= capacity_) return aligned_;
  const size_t unit = words * sizeof(Word) >= kHugePageBytes / 2 ? kHugePageBytes : kLineWords * sizeof(Word);
  const size_t capacity = roundUp(words, unit / sizeof(Word));
  capacity_ = 0;
  storage_.reset();
  storage_.reset(new Word[capacity + unit / sizeof(Word)]);
  aligned_ = storage_.get() + bytesToBoundary(storage_.get(), unit) / sizeof(Word);
  capacity_ = capacity;
  adviseHugePages(aligned_, capacity * sizeof(Word));
  return aligned_;
}

}  // namespace bitwalk
