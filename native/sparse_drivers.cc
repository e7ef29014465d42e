// Products with a sparse left operand. The first rows are summed plainly, and what they cost decides the method:
//   scatter   B is very sparse too, so its ones are listed once and set one at a time
//   strips    each row of B is picked many times, so B is taken in strips that stay in the second-level cache
//   rows      otherwise, and wherever rows of the result fill up and can end early
#include <cstring>
#include <utility>

#include "drivers.h"
#include "parallel.h"

namespace bitwalk {
namespace {

constexpr size_t kChunkRows = 64;
// 1 MB: a smaller B stays in the cache as it is.
constexpr size_t kLeastWordsForStrips = size_t{1} << 17;
// With this many picks a row in each layer of B, strips beat plain sums, and listManyOnes beats listOnes.
constexpr double kManyPicks = 8;
constexpr double kLeastReuseForStrips = 8;
// Listing the picks pays only if this many strips use the lists.
constexpr size_t kLeastStrips = 3;
// Strips have room for this many times the picks that the first rows promise.
constexpr size_t kRoomForDenserRows = 4;
// Setting one bit costs about as much as adding this many words.
constexpr size_t kWordsAScatteredOne = 8;
constexpr size_t kLongestList = size_t{1} << 20;

// Cheap rows earn credit for dear ones. When it runs out, the rows after that are left undone.
class Budget {
 public:
  Budget(size_t rows, size_t picksInRow)
      : allowance_(static_cast<std::int64_t>(picksInRow)),
        // The opening credit lets a few hubs through.
        credit_(allowance_ * static_cast<std::int64_t>(std::min<size_t>(rows / 64, 32))),
        done_(rows) {}

  size_t done() const { return done_; }

  // `makeRow` returns how many picks a row took. This returns their sum.
  template <class MakeRow>
  size_t runChunk(size_t chunk, const MakeRow& makeRow) {
    const std::int64_t opening = credit_;
    std::int64_t earned = 0;
    size_t total = 0;
    for (size_t row = chunk * kChunkRows; row < (chunk + 1) * kChunkRows && row < done_; row++) {
      const size_t picks = makeRow(row);
      total += picks;
      earned += allowance_ - static_cast<std::int64_t>(picks);
      if (opening + earned < 0) stopAt(row + 1);
    }
    credit_ += earned;
    return total;
  }

  void stopAt(size_t row) {
    size_t known = done_;
    while (row < known && !done_.compare_exchange_weak(known, row)) {
    }
  }

 private:
  std::int64_t allowance_;
  std::atomic<std::int64_t> credit_;
  std::atomic<size_t> done_;
};

class SparseProduct {
 public:
  SparseProduct(const Context& context, Ring ring, const MatrixView& c, const MatrixView& a, const MatrixView& b,
                size_t budget)
      : context_(context),
        kernels_(context.kernels),
        ring_(ring),
        c_(c),
        a_(a),
        b_(b),
        budget_(c.rows, std::min(budget, b.rows)) {}

  size_t run() {
    const size_t firstPicks = sumRows(0);
    if (budget_.done() <= kChunkRows) return budget_.done();
    const double picksInRow = static_cast<double>(firstPicks) / kChunkRows;
    const double reuse = picksInRow * static_cast<double>(c_.rows) / static_cast<double>(b_.rows + 1);
    const double wordsInRow = (picksInRow + 1) * static_cast<double>(c_.words()) + static_cast<double>(a_.words());
    threads_ = threadsFor(wordsInRow * static_cast<double>(c_.rows), 1 << 20, context_.threads);
    manyPicks_ = picksInRow >= kManyPicks * static_cast<double>(layers());

    const bool large = b_.rows * b_.words() > kLeastWordsForStrips;
    if (large && reuse >= 1 && 2 * firstPicks > onesInFirstRows()) {
      if (tryScatter()) return budget_.done();
      if (manyPicks_ && reuse >= kLeastReuseForStrips && strips() >= kLeastStrips) return sumStrips(firstPicks);
    }
    forOtherChunks([&](size_t chunk, size_t) { sumRows(chunk); });
    return budget_.done();
  }

 private:
  // The picks of a chunk in one layer of B.
  struct LayerPicks {
    uint32_t starts[kChunkRows + 1] = {};
    const StripPick* picks = nullptr;
  };

  size_t strips() const { return divideUp(c_.words(), kLineWords); }
  // Strips cut B into layers of kStripRows rows.
  size_t layers() const { return divideUp(b_.rows, kStripRows); }

  template <class Body>
  void forOtherChunks(const Body& body) {
    parallelFor(divideUp(budget_.done(), kChunkRows) - 1, threads_,
                [&](size_t i, size_t thread) { body(i + 1, thread); });
  }

  size_t sumRow(size_t row) { return kernels_.combineRow[static_cast<size_t>(ring_)](c_.row(row), a_.row(row), b_); }

  size_t sumRows(size_t chunk) {
    return budget_.runChunk(chunk, [&](size_t row) { return sumRow(row); });
  }

  size_t onesInFirstRows() const {
    size_t ones = 0;
    for (size_t row = 0; row < kChunkRows; row++) {
      ones += kernels_.count[static_cast<size_t>(Op::kCopy)](a_.row(row), a_.row(row), a_.words());
    }
    return ones;
  }

  // Room for each thread to list a chunk of either operand, unless that is too dense for these methods.
  // Returns `moreWords` of room besides.
  Word* reserveLists(size_t moreWords = 0) {
    listLength_ = roundUp(std::max(mostPicksInChunk(), mostScatteredOnes()) + kListSlack + kShortList, 2 * kLineWords);
    Word* room = context_.scratch.reserve(threads_ * listLength_ / 2 + moreWords);
    lists_ = reinterpret_cast<uint32_t*>(room);
    return room + threads_ * listLength_ / 2;
  }
  size_t mostPicksInChunk() const { return std::min(kChunkRows * b_.rows / 4, kLongestList); }
  size_t mostScatteredOnes() const { return std::min(kChunkRows * b_.words() / kWordsAScatteredOne, kLongestList); }

  // The picks of a chunk's first `rows` rows, which is as far as the budget goes.
  struct ChunkPicks {
    size_t rows = 0;
    uint32_t starts[kChunkRows + 1] = {};
    const uint32_t* items = nullptr;
  };

  ChunkPicks picksOf(size_t chunk, size_t thread) {
    ChunkPicks picks;
    if (chunk * kChunkRows >= budget_.done()) return picks;
    uint32_t* list = lists_ + thread * listLength_;
    picks.items = list;
    const auto listOnes = manyPicks_ ? kernels_.listManyOnes : kernels_.listOnes;
    if (listOnes(a_.rowRange(chunk * kChunkRows, kChunkRows), picks.starts + 1, {list, listLength_})) {
      budget_.runChunk(chunk, [&](size_t /*row*/) {
        const size_t row = picks.rows++;
        return picks.starts[row + 1] - picks.starts[row];
      });
    } else {
      budget_.stopAt(chunk * kChunkRows);
    }
    return picks;
  }

  // Gives up at the first sign that B is not sparse enough.
  bool listOnesOfB(ListedOnes ones) {
    std::atomic<bool> sparse{true};
    std::atomic<size_t> used{0};
    parallelFor(divideUp(b_.rows, kChunkRows), threads_, [&](size_t chunk, size_t thread) {
      const MatrixView rows = b_.rowRange(chunk * kChunkRows, kChunkRows);
      uint32_t* list = lists_ + thread * listLength_;
      uint32_t starts[kChunkRows + 1] = {};
      if (!sparse || !kernels_.listOnes(rows, starts + 1, {list, mostScatteredOnes() + kListSlack})) {
        sparse = false;
        return;
      }
      const auto begin = static_cast<uint32_t>(used.fetch_add(starts[rows.rows]));
      std::copy_n(list, starts[rows.rows], ones.columns + begin);
      for (size_t i = 0; i < rows.rows; i++) {
        ones.rows[chunk * kChunkRows + i] = {begin + starts[i], starts[i + 1] - starts[i]};
      }
    });
    return sparse;
  }

  bool tryScatter() {
    const size_t mostOnes = divideUp(b_.rows, kChunkRows) * (mostScatteredOnes() + kListSlack);
    Word* room = reserveLists(b_.rows + divideUp(mostOnes + kShortList, 2));
    const ListedOnes ones = {reinterpret_cast<ListedOnes::Row*>(room), reinterpret_cast<uint32_t*>(room + b_.rows)};
    if (!listOnesOfB(ones)) return false;
    forOtherChunks([&](size_t chunk, size_t thread) {
      const ChunkPicks picks = picksOf(chunk, thread);
      kernels_.scatterRows[static_cast<size_t>(ring_)](c_.rowRange(chunk * kChunkRows, picks.rows), picks.starts,
                                                       picks.items, ones);
    });
    return true;
  }

  // Fills up the last group with pairs of the first pick, which change neither an OR nor an XOR. Returns the end.
  static StripPick* writePicks(StripPick* out, const uint32_t* from, const uint32_t* to) {
    const auto count = static_cast<size_t>(to - from);
    if (count == 0) return out;
    for (size_t i = 0; i < count; i++) out[i] = static_cast<StripPick>(from[i] % kStripRows * kLineWords);
    std::fill_n(out + count, kPicksInGroup, out[0]);
    return out + count % 2 + roundUp(count - count % 2, kPicksInGroup);
  }

  // Lists a chunk's picks by layer, in a piece of `room`. If that has run out, the chunk is summed plainly instead.
  void listPicks(size_t chunk, size_t thread, Span<StripPick> room, std::atomic<size_t>& used, LayerPicks* byLayer) {
    Span<const uint32_t> rows[kChunkRows] = {};
    const ChunkPicks picks = picksOf(chunk, thread);
    for (size_t row = 0; row < picks.rows; row++) {
      rows[row] = {picks.items + picks.starts[row], picks.starts[row + 1] - picks.starts[row]};
    }
    const size_t length = picks.starts[picks.rows] + (kChunkRows * layers() + 1) * kPicksInGroup;
    const size_t start = used.fetch_add(length);
    if (start + length > room.size) {
      for (size_t row = chunk * kChunkRows; row < std::min((chunk + 1) * kChunkRows, budget_.done()); row++)
        sumRow(row);
      return;
    }
    StripPick* out = room.data + start;
    for (size_t layer = 0; layer < layers(); layer++) {
      byLayer[layer].picks = out;
      const auto inLayer = [layer](uint32_t pick) { return pick / kStripRows == layer; };
      for (size_t row = 0; row < kChunkRows; row++) {
        const uint32_t* from = rows[row].data;
        const uint32_t* to = from + rows[row].size;
        if (layer + 1 < layers()) to = std::partition_point(from, to, inLayer);
        rows[row] = {to, rows[row].size - static_cast<size_t>(to - from)};
        out = writePicks(out, from, to);
        byLayer[layer].starts[row + 1] = static_cast<uint32_t>(out - byLayer[layer].picks);
      }
    }
  }

  size_t sumStrips(size_t firstPicks) {
    // The picks go in the scratch memory, because the first touch of new pages would cost as much as listing them.
    const size_t chunks = divideUp(c_.rows, kChunkRows);
    const size_t mostPicks = chunks * (kRoomForDenserRows * firstPicks + (kChunkRows * layers() + 1) * kPicksInGroup);
    const size_t stripWords = std::min(b_.rows, kStripRows) * kLineWords;
    Word* packedStrips = reserveLists(threads_ * stripWords + divideUp(mostPicks * sizeof(StripPick), sizeof(Word)));
    const Span<StripPick> room = {reinterpret_cast<StripPick*>(packedStrips + threads_ * stripWords), mostPicks};
    std::atomic<size_t> used{0};
    std::vector<LayerPicks> picks(chunks * layers());
    forOtherChunks(
        [&](size_t chunk, size_t thread) { listPicks(chunk, thread, room, used, &picks[chunk * layers()]); });

    const MatrixView done = c_.rowRange(0, budget_.done());
    parallelFor(strips(), threads_, [&](size_t strip, size_t thread) {
      Word* packed = packedStrips + thread * stripWords;
      const MatrixView out = done.wordRange(strip * kLineWords, kLineWords);
      for (size_t layer = 0; layer < layers(); layer++) {
        kernels_.packStrip(b_.rowRange(layer * kStripRows, kStripRows).wordRange(strip * kLineWords, kLineWords),
                           packed);
        for (size_t chunk = 1; chunk * kChunkRows < done.rows; chunk++) {
          const LayerPicks& rows = picks[chunk * layers() + layer];
          if (rows.picks == nullptr) continue;
          kernels_.combineStrip[static_cast<size_t>(ring_)](out.rowRange(chunk * kChunkRows, kChunkRows),
                                                            {rows.starts, rows.picks}, packed, layer > 0);
        }
      }
    });
    return done.rows;
  }

  const Context& context_;
  const Kernels& kernels_;
  Ring ring_;
  MatrixView c_, a_, b_;
  Budget budget_;
  size_t threads_ = 1;
  bool manyPicks_ = false;
  uint32_t* lists_ = nullptr;
  size_t listLength_ = 0;
};

}  // namespace

size_t combineRows(const Context& context, Ring ring, const MatrixView& c, const MatrixView& a, const MatrixView& b,
                   size_t budget) {
  return SparseProduct(context, ring, c, a, b, budget).run();
}

}  // namespace bitwalk
