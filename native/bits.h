// Words, matrix views and the operations on them that need no vector unit.
#pragma once

#include <cstddef>
#include <cstdint>

#ifdef _MSC_VER
#include <intrin.h>
#define BITWALK_INLINE __forceinline
#define BITWALK_APART __declspec(noinline)
#define BITWALK_UNROLL
#else
#define BITWALK_INLINE inline __attribute__((always_inline))
#define BITWALK_APART __attribute__((noinline))
#define BITWALK_UNROLL _Pragma("GCC unroll 16")
#endif

namespace bitwalk {

using std::size_t;
using std::uint32_t;
using std::uint8_t;
using Word = std::uint64_t;

static_assert(sizeof(size_t) == 8, "The checks of sizes need a 64-bit platform; others use the TypeScript kernels");

constexpr size_t kWordBits = 64;
constexpr size_t kLineWords = 8;
constexpr Word kAllOnes = ~Word{0};

// The numbers of both enums are shared with lib/kernels/kernels.ts.
enum class Op : uint8_t { kAnd, kOr, kXor, kNot, kCopy };
enum class Ring : uint8_t { kGf2, kBoolean };
constexpr size_t kOpCount = 5;
constexpr size_t kRingCount = 2;

constexpr Op additionOf(Ring ring) { return ring == Ring::kGf2 ? Op::kXor : Op::kOr; }
constexpr size_t divideUp(size_t count, size_t unit) { return (count + unit - 1) / unit; }
constexpr size_t roundUp(size_t count, size_t unit) { return divideUp(count, unit) * unit; }

// The bits of a row's last word that lie inside the row.
constexpr Word lastWordMask(size_t bits) { return kAllOnes >> ((kWordBits - bits % kWordBits) % kWordBits); }

// `word` must not be zero.
BITWALK_INLINE unsigned lowestBit(Word word) {
#ifdef _MSC_VER
  unsigned long index = 0;
  _BitScanForward64(&index, word);
  return index;
#else
  return static_cast<unsigned>(__builtin_ctzll(word));
#endif
}

// `word` must not be zero.
BITWALK_INLINE unsigned highestBit(Word word) {
#ifdef _MSC_VER
  unsigned long index = 0;
  _BitScanReverse64(&index, word);
  return index;
#else
  return 63U - static_cast<unsigned>(__builtin_clzll(word));
#endif
}

// The place need not lie in any array.
BITWALK_INLINE void prefetch([[maybe_unused]] const void* address, [[maybe_unused]] size_t bytesAfter = 0) {
#ifndef _MSC_VER
  __builtin_prefetch(reinterpret_cast<const void*>(reinterpret_cast<std::uintptr_t>(address) + bytesAfter));
#endif
}

// Compilers turn this into one instruction where the calling code may use it.
BITWALK_INLINE Word countBits(Word word) {
  word -= (word >> 1) & 0x5555555555555555;
  word = (word & 0x3333333333333333) + ((word >> 2) & 0x3333333333333333);
  return (((word + (word >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101) >> 56;
}

// Rows of words, least significant bit first. The bits past `columns` in a row's last word are zero.
struct MatrixView {
  Word* data;
  size_t stride;
  size_t rows;
  size_t columns;

  size_t words() const { return divideUp(columns, kWordBits); }
  Word* row(size_t index) const { return data + index * stride; }

  // Both are cut short at the edge of the matrix.
  MatrixView rowRange(size_t first, size_t count) const {
    return {row(first), stride, count < rows - first ? count : rows - first, columns};
  }
  MatrixView wordRange(size_t first, size_t count) const {
    const size_t left = columns - first * kWordBits;
    return {data + first, stride, rows, count * kWordBits < left ? count * kWordBits : left};
  }
};

template <class T>
struct Span {
  T* data;
  size_t size;
};

}  // namespace bitwalk
