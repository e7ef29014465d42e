#pragma once

#include "prelude.h"

namespace bitwalk {

// Plain forms of the operations on compressed rows. An instruction set inherits them, and hides those it does better.
// The parameter gives each instruction set its own copy.
template <class Isa>
struct ScalarCells {
  static BITWALK_INLINE void orCells(Cell* __restrict out, const Cell* __restrict in, size_t count) {
    for (size_t i = 0; i < count; i++) out[i] |= in[i];
  }

  static BITWALK_INLINE void copyCells(Cell* out, const Cell* in, size_t count) { std::copy_n(in, count, out); }

  static BITWALK_INLINE void clearCells(Cell* block, uint32_t chosen) {
    for (size_t i = 0; i < kBlockCells; i++) block[i] = (chosen & (1U << i)) != 0 ? 0 : block[i];
  }

  static BITWALK_INLINE void setFlags(uint8_t* flags, size_t count) { std::memset(flags, 1, count); }

  // A bit for each cell of a block.
  static BITWALK_INLINE uint32_t nonzeroCells(const Cell* block) {
    uint32_t found = 0;
    BITWALK_UNROLL
    for (size_t i = 0; i < kBlockCells; i++) found |= uint32_t{block[i] != 0} << i;
    return found;
  }

  // Writes the cells of a block that `chosen` marks, and their positions. Returns how many there are.
  static BITWALK_INLINE size_t compressCells(Cell* positions, Cell* cells, const Cell* block, uint32_t chosen,
                                             uint32_t firstPosition) {
    size_t count = 0;
    for (; chosen != 0; chosen &= chosen - 1, count++) {
      positions[count] = firstPosition + lowestBit(chosen);
      cells[count] = block[lowestBit(chosen)];
    }
    return count;
  }

  // Writes `base` plus the place of each one, and up to a block of rubbish after them. Returns how many there are.
  static BITWALK_INLINE size_t listPlaces(uint32_t* out, Word word, uint32_t base) {
    const size_t count = countBits(word);
    do {
      // Four at a time, whether they exist or not, which spares a branch.
      BITWALK_UNROLL
      for (size_t i = 0; i < 4; i++, word &= word - 1) *out++ = base + lowestBit(word | kTopBit);
    } while (word != 0);
    return count;
  }

  // Turns 64 bytes, each 0 or 1, into bits, and clears them.
  static BITWALK_INLINE Word takeFlags(uint8_t* flags) {
    Word found = 0;
    BITWALK_UNROLL
    for (size_t i = 0; i < 64; i += 8) {
      Word eight = 0;
      std::memcpy(&eight, flags + i, 8);
      found |= (eight * 0x0102040810204080) >> 56 << i;
    }
    std::memset(flags, 0, 64);
    return found;
  }
};

}  // namespace bitwalk
