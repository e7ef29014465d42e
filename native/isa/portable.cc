// Plain 64-bit words, for any CPU.
#include "../generic/table.h"

namespace bitwalk {
namespace {

struct Portable : ScalarCells<Portable> {
  static constexpr const char* kName = "portable";
  static constexpr size_t kWords = 1;
  using Vector = Word;

  static BITWALK_INLINE Vector load(const Word* from) { return *from; }
  static BITWALK_INLINE void store(Word* to, Vector v) { *to = v; }
  static BITWALK_INLINE Vector splat(Word word) { return word; }
  static BITWALK_INLINE Vector add(Vector a, Vector b) { return a + b; }
  static BITWALK_INLINE Vector countBits(Vector v) { return bitwalk::countBits(v); }
  static BITWALK_INLINE uint32_t nonzeroWords(Vector v) { return v != 0 ? 1 : 0; }
  static BITWALK_INLINE void transposeWords(Vector*) {}

  template <Op op>
  static BITWALK_INLINE Vector apply(Vector a, Vector b) {
    return applyToWords<op>(a, b);
  }
  template <int kBits>
  static BITWALK_INLINE Vector shiftLeft(Vector v) {
    return v << kBits;
  }
  template <int kBits>
  static BITWALK_INLINE Vector shiftRight(Vector v) {
    return v >> kBits;
  }
};

}  // namespace

const Kernels kPortableKernels = kTableFor<Portable>;

}  // namespace bitwalk
