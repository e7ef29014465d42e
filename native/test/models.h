// Naive models for the core's test program.
#pragma once

#include <random>
#include <vector>

#include "../drivers.h"

namespace bitwalk::test {

// Owns its words, and has a spare one after each row to catch stray writes.
class Matrix {
 public:
  Matrix(size_t rows, size_t columns, double density, std::mt19937_64& random)
      : rows_(rows), columns_(columns), stride_(divideUp(columns, kWordBits) + 1), words_(rows * stride_ + 1) {
    std::geometric_distribution<size_t> gap(std::clamp(density, 1e-12, 0.999));
    for (size_t at = gap(random); at < rows * columns; at += 1 + gap(random)) flip(at / columns, at % columns);
    for (size_t row = 0; row < rows; row++) words_[(row + 1) * stride_ - 1] = kGuard;
  }

  MatrixView view() { return {words_.data(), stride_, rows_, columns_}; }
  bool get(size_t row, size_t column) const {
    return ((words_[row * stride_ + column / 64] >> (column % 64)) & 1) != 0;
  }
  void flip(size_t row, size_t column) { words_[row * stride_ + column / 64] ^= Word{1} << (column % 64); }
  bool operator==(const Matrix& other) const { return words_ == other.words_; }

 private:
  static constexpr Word kGuard = 0x5a5a5a5a5a5a5a5a;
  size_t rows_, columns_, stride_;
  std::vector<Word> words_;
};

inline void addProduct(Ring ring, Matrix& c, Matrix& a, Matrix& b) {
  const MatrixView out = c.view();
  const MatrixView right = b.view();
  for (size_t i = 0; i < out.rows; i++) {
    for (size_t k = 0; k < right.rows; k++) {
      for (size_t w = 0, words = a.get(i, k) ? out.words() : 0; w < words; w++) {
        out.row(i)[w] = ring == Ring::kGf2 ? out.row(i)[w] ^ right.row(k)[w] : out.row(i)[w] | right.row(k)[w];
      }
    }
  }
}

struct OwnedLists {
  std::vector<uint32_t> starts = {0};
  std::vector<uint32_t> items;

  Lists lists() const { return {{starts.data(), starts.size()}, {items.data(), items.size()}}; }
  RowSink sink() { return {starts.data(), items.data(), 0, items.size()}; }
};

// Writes compressed rows into a matrix of zeros.
inline void decode(Matrix& out, const OwnedLists& rows) {
  for (size_t row = 0; row + 1 < rows.starts.size(); row++) {
    const Span<const Cell> cells = rows.lists()[row];
    if (cells.size == 0) continue;
    const auto put = [&](size_t position, Cell cell) {
      out.view().row(row)[position / 2] ^= Word{cell} << (position % 2 * 32);
    };
    const Cell* at = cells.data + kRowHeaderCells;
    for (size_t run = 0; run < cells.data[1]; run++, at += 2) {
      for (size_t position = at[0]; position < at[1]; position++) put(position, kFullCell);
    }
    const auto left = static_cast<size_t>(cells.data + cells.size - at);
    for (size_t i = 0; cells.data[0] == kSparseRow && i < left / 2; i++) put(at[i], at[left / 2 + i]);
    for (size_t i = 0; cells.data[0] != kSparseRow && i < left; i++) put(cells.data[0] + i, at[i]);
  }
}

// Makes the walks of a search one edge longer than `length`, at every node.
inline void stepEveryBlock(const BlockTask& task, Word* search, size_t length) {
  const auto block = [&](size_t node, size_t edges) { return search + (2 * node + edges % 2) * kLineWords; };
  for (size_t node = 0; node < task.nodeCount; node++) {
    Word* next = block(node, length + 1);
    if (!task.keepShorter) std::fill_n(next, kLineWords, 0);
    const Span<const uint32_t> successors = task.successors[node];
    for (size_t i = 0; i < successors.size; i++) {
      for (size_t w = 0; w < kLineWords; w++) next[w] |= block(successors.data[i], length)[w];
    }
  }
}

}  // namespace bitwalk::test
