// The pieces of the products with a sparse left operand. sparse_drivers.cc chooses among them.
#pragma once

#include "prelude.h"

namespace bitwalk {

// A bit for each nonzero word of up to 64.
template <class Isa>
BITWALK_INLINE Word markNonzeroWords(const Word* words, size_t count) {
  Word found = 0;
  size_t w = 0;
  for (size_t i = 0; i < count; i += kLineWords) prefetch(words + i, kPageBytes);
  for (; w + Isa::kWords <= count; w += Isa::kWords) found |= Word{Isa::nonzeroWords(Isa::load(words + w))} << w;
  for (; w < count; w++) found |= Word{words[w] != 0} << w;
  return found;
}

// Short loops end in a mispredicted branch, so this lists the nonzero words of several rows, and then their ones.
template <class Isa>
bool listOnes(const MatrixView& rows, uint32_t* ends, Span<uint32_t> out) {
  constexpr size_t kBatch = 16;
  const MatrixView in = rows;
  const size_t words = in.words();
  const Word lastMask = lastWordMask(in.columns);
  // A word's place has its row above this bit.
  const unsigned rowShift = highestBit(words | 1) + 1;
  uint32_t places[kBatch + kWordBits + kBlockCells];
  size_t found = 0;
  size_t count = 0;
  std::fill_n(ends, in.rows, 0);
  for (size_t row = 0; row < in.rows; row++) {
    for (size_t base = 0; base < words; base += kWordBits) {
      const Word* from = in.row(row) + base;
      // With a constant count, the loop is unrolled.
      const Word nonzero = base + kWordBits <= words ? markNonzeroWords<Isa>(from, kWordBits)
                                                     : markNonzeroWords<Isa>(from, words - base);
      found += Isa::listPlaces(places + found, nonzero, static_cast<uint32_t>(row << rowShift | base));
      if (found < kBatch && (row + 1 < in.rows || base + kWordBits < words)) continue;

      for (size_t i = 0; i < found; i++) {
        const size_t itsRow = places[i] >> rowShift;
        const uint32_t at = places[i] & ((1U << rowShift) - 1);
        if (count + kListSlack > out.size) return false;
        for (Word word = in.row(itsRow)[at] & (at + 1 == words ? lastMask : kAllOnes); word != 0; word &= word - 1) {
          out.data[count++] = at * uint32_t{kWordBits} + lowestBit(word);
        }
        ends[itsRow] = static_cast<uint32_t>(count);
      }
      found = 0;
    }
  }
  for (size_t row = 1; row < in.rows; row++) ends[row] = std::max(ends[row], ends[row - 1]);
  return true;
}

// An instruction set that can press vectors together specializes this.
template <class Isa>
bool listManyOnes(const MatrixView& rows, uint32_t* ends, Span<uint32_t> out) {
  return listOnes<Isa>(rows, ends, out);
}

// Rows are taken in groups that the first-level cache holds. The ones of all their picks are joined by copies of a
// fixed size, which need no branch, and are then set in one loop.
template <class Isa, Ring ring>
void scatterRows(const MatrixView& rows, const uint32_t* starts, const uint32_t* picks, ListedOnes ones) {
  constexpr size_t kGroupWords = 2048;
  constexpr size_t kMostJoined = 1024;
  const MatrixView out = rows;
  const size_t groupRows = std::max<size_t>(kGroupWords / std::max<size_t>(out.stride, 1), 1);
  const size_t groupBytes = groupRows * out.stride * sizeof(Word);
  uint32_t joined[kMostJoined + kShortList];
  for (size_t first = 0; first < out.rows; first += groupRows) {
    Word* group = out.row(first);
    const auto set = [group, groupBytes](const uint32_t* bits, size_t count, size_t offset) {
      for (size_t i = 0; i < count; i++) {
        // Clearing the next group would otherwise wait for memory.
        prefetch(group, groupBytes + i * kLineWords * sizeof(Word));
        Word& word = group[(offset + bits[i]) / kWordBits];
        word = applyToWords<additionOf(ring)>(word, Word{1} << (bits[i] % kWordBits));
      }
    };
    size_t count = 0;
    for (size_t row = first; row < std::min(first + groupRows, out.rows); row++) {
      std::fill_n(out.row(row), out.words(), Word{0});
      const auto offset = static_cast<uint32_t>((row - first) * out.stride * kWordBits);
      for (size_t i = starts[row], end = starts[row + 1]; i < end; i++) {
        const ListedOnes::Row list = ones.rows[picks[i]];
        if (list.size > kShortList) {
          set(ones.columns + list.begin, list.size, offset);
          continue;
        }
        uint32_t bits[kShortList];
        std::memcpy(bits, ones.columns + list.begin, sizeof(bits));
        for (size_t j = 0; j < kShortList; j++) joined[count + j] = bits[j] + offset;
        count += list.size;
        if (count > kMostJoined) set(joined, std::exchange(count, 0), 0);
      }
    }
    set(joined, count, 0);
  }
}

// A strip's rows lie too far apart for the CPU to fetch them ahead by itself, and each may straddle two cache lines.
template <class Isa>
BITWALK_INLINE void prefetchRow(const MatrixView& strip, size_t row) {
  prefetch(strip.data, row * strip.stride * sizeof(Word));
  prefetch(strip.data, (row * strip.stride + kLineWords - 1) * sizeof(Word));
}

template <class Isa>
void packStrip(const MatrixView& strip, Word* packed) {
  constexpr size_t kRowsAhead = 32;
  for (size_t i = 0; i < strip.rows; i++, packed += kLineWords) {
    prefetchRow<Isa>(strip, i + kRowsAhead);
    if (strip.words() == kLineWords) {
      std::memcpy(packed, strip.row(i), kLineWords * sizeof(Word));
    } else {
      std::fill(std::copy_n(strip.row(i), strip.words(), packed), packed + kLineWords, 0);
    }
  }
}

template <class Isa, Ring ring>
void combineStrip(const MatrixView& rows, StripPicks lists, const Word* strip, bool accumulate) {
  constexpr size_t kVectors = kLineWords / Isa::kWords;
  constexpr Op kAdd = additionOf(ring);
  constexpr size_t kRowsAhead = 6;
  const MatrixView out = rows;
  const bool whole = out.words() == kLineWords;
  Word edge[kLineWords] = {};
  for (size_t row = 0; row < out.rows; row++) {
    prefetchRow<Isa>(out, row + kRowsAhead);
    const StripPick* pick = lists.picks + lists.starts[row];
    const StripPick* end = lists.picks + lists.starts[row + 1];
    Word* target = whole ? out.row(row) : edge;
    if (accumulate && !whole) std::copy_n(out.row(row), out.words(), edge);
    // A branch on whether there is an odd pick would go wrong half of the time.
    const auto odd = static_cast<size_t>(end - pick) % 2;
    const Word* oddLine = strip + *pick * odd;
    typename Isa::Vector sums[kVectors];
    BITWALK_UNROLL
    for (size_t v = 0; v < kVectors; v++) {
      sums[v] = Isa::template apply<Op::kAnd>(Isa::load(oddLine + v * Isa::kWords), Isa::splat(0 - odd));
      if (accumulate) sums[v] = Isa::template apply<kAdd>(sums[v], Isa::load(target + v * Isa::kWords));
    }
    for (pick += odd; pick < end; pick += kPicksInGroup) {
      BITWALK_UNROLL
      for (size_t v = 0; v < kVectors; v++) {
        auto group = Isa::load(strip + pick[0] + v * Isa::kWords);
        BITWALK_UNROLL
        for (size_t i = 1; i < kPicksInGroup; i++) {
          group = Isa::template apply<kAdd>(group, Isa::load(strip + pick[i] + v * Isa::kWords));
        }
        sums[v] = Isa::template apply<kAdd>(sums[v], group);
      }
    }
    BITWALK_UNROLL
    for (size_t v = 0; v < kVectors; v++) Isa::store(target + v * Isa::kWords, sums[v]);
    if (!whole) std::copy_n(edge, out.words(), out.row(row));
  }
}

}  // namespace bitwalk
