// Makes compressed rows on several threads. Where a row goes depends on the size of all the rows before it, and in a
// closure so may its bits. So the rows are cut into chunks, and each chunk is worked on twice:
//
//   drafting    any thread, ahead of the chunk's turn, makes in a buffer the rows that can be made already
//   appending   one thread at a time, in order, copies those rows to the sink and makes the others there
//
// The sink ends up as one thread would have left it. No thread waits for a turn while it could draft instead.
#pragma once

#include <chrono>
#include <cstring>
#include <mutex>

#include "compressed_rows.h"
#include "parallel.h"
#include "scratch.h"

namespace bitwalk {

// `Rows` has two functions, in which `finished` is the number of rows that are in the sink and may be read:
//   bool canMake(row, finished)
//   size_t make(from, to, finished, sink, work), which is one of the row kernels
template <class Rows>
class RowPipeline {
 public:
  // Returns the first row that did not fit.
  static size_t run(const Rows& rows, const Stripe& stripe, size_t from, size_t to, RowSink& sink, size_t threads,
                    Scratch& scratch) {
    RowPipeline pipeline(rows, stripe, from, to, sink, threads, scratch);
    parallelFor(threads, threads, [&](size_t /*task*/, size_t thread) {
      try {
        pipeline.takePart(pipeline.work_ + thread * pipeline.workWords_);
      } catch (...) {
        const std::lock_guard<std::mutex> lock(pipeline.mutex_);
        pipeline.stopped_ = true;
        throw;
      }
    });
    return pipeline.finished_;
  }

 private:
  // 128 KiB, so that a draft is still in the second-level cache when it is copied.
  static constexpr size_t kCellsInChunk = size_t{1} << 15;
  static constexpr size_t kFirstChunkRows = 16;
  // However small the rows, each thread gets this many chunks, so that the threads end together.
  static constexpr size_t kLeastChunksEach = 8;
  static constexpr size_t kBuffersEach = 3;
  static constexpr std::chrono::microseconds kPause{20};

  // Rows that follow one another, and their cells in a chunk's buffer.
  struct Draft {
    size_t from;
    size_t to;
    size_t begin;
    size_t end;
  };

  struct Chunk {
    Cell* buffer = nullptr;
    size_t from = 0;
    size_t to = 0;
    std::vector<Draft> drafts;
    bool drafted = false;
  };

  RowPipeline(const Rows& rows, const Stripe& stripe, size_t from, size_t to, RowSink& sink, size_t threads,
              Scratch& scratch)
      : rows_(rows),
        sink_(sink),
        to_(to),
        mostChunkRows_(divideUp(to - from, threads * kLeastChunksEach)),
        workWords_(stripe.workWords()),
        // Room for a chunk several times larger than was guessed, and for the longest row.
        bufferCells_(roundUp(4 * kCellsInChunk + 2 * stripe.cells(), kBlockCells)),
        chunks_(threads * kBuffersEach),
        work_(scratch.reserve(threads * workWords_ + chunks_.size() * bufferCells_ * sizeof(Cell) / sizeof(Word))),
        finished_(from),
        nextRow_(from) {
    Cell* buffers = reinterpret_cast<Cell*>(work_ + threads * workWords_);
    for (size_t i = 0; i < chunks_.size(); i++) chunks_[i].buffer = buffers + i * bufferCells_;
  }

  // The thread that drafts the last chunk, or one that is appending just then, sees the work to its end.
  void takePart(Word* work) {
    clear(work);
    std::unique_lock<std::mutex> lock(mutex_);
    while (!stopped_) {
      Chunk& oldest = chunks_[chunksAppended_ % chunks_.size()];
      if (oldest.drafted) {
        oldest.drafted = false;
        appendUnlocked(oldest, lock, work);
      } else if (nextRow_ == to_) {
        return;
      } else if (chunksBegun_ - chunksAppended_ < chunks_.size()) {
        draftNextUnlocked(lock, work);
      } else {
        // Every buffer is taken. A condition variable would need a newer libstdc++ than the shipped binaries may.
        lock.unlock();
        std::this_thread::sleep_for(kPause);
        lock.lock();
      }
    }
  }

  void draftNextUnlocked(std::unique_lock<std::mutex>& lock, Word* work) {
    Chunk& chunk = chunks_[chunksBegun_++ % chunks_.size()];
    chunk.from = nextRow_;
    chunk.to = nextRow_ = std::min(nextRow_ + std::min(chunkRows_, mostChunkRows_), to_);
    chunk.drafts.clear();
    const size_t finished = finished_;
    // A chunk whose turn has come needs no draft.
    if (chunk.from == finished) return appendUnlocked(chunk, lock, work);
    lock.unlock();
    draft(chunk, finished, work);
    lock.lock();
    chunk.drafted = true;
  }

  void appendUnlocked(const Chunk& chunk, std::unique_lock<std::mutex>& lock, Word* work) {
    lock.unlock();
    const size_t usedBefore = sink_.used;
    const size_t reached = append(chunk, work);
    const size_t rowsOfIdealChunk = (chunk.to - chunk.from) * kCellsInChunk / (sink_.used - usedBefore + 1);
    lock.lock();
    chunkRows_ = std::clamp<size_t>(rowsOfIdealChunk, 1, 4 * (chunk.to - chunk.from));
    finished_ = reached;
    stopped_ |= reached < chunk.to;
    chunksAppended_++;
  }

  // Until they are appended, the drafted rows' ends count from the start of the buffer.
  void draft(Chunk& chunk, size_t finished, Word* work) const {
    RowSink buffer = {sink_.starts, chunk.buffer, 0, bufferCells_};
    for (size_t row = chunk.from; row < chunk.to; row++) {
      const size_t from = row;
      while (row < chunk.to && rows_.canMake(row, finished)) row++;
      if (row == from) continue;
      const size_t begin = buffer.used;
      const size_t reached = rows_.make(from, row, finished, buffer, work);
      chunk.drafts.push_back({from, reached, begin, buffer.used});
      if (reached < row) return clear(work);
    }
  }

  size_t append(const Chunk& chunk, Word* work) {
    size_t row = chunk.from;
    for (const Draft& draft : chunk.drafts) {
      if (row < draft.from) row = rows_.make(row, draft.from, draft.from, sink_, work);
      if (row < draft.from) return row;
      const size_t cells = draft.end - draft.begin;
      if (cells > sink_.limit - sink_.used) break;
      if (cells > 0) std::memcpy(sink_.pool + sink_.used, chunk.buffer + draft.begin, cells * sizeof(Cell));
      for (; row < draft.to; row++) sink_.starts[row + 1] += static_cast<uint32_t>(sink_.used - draft.begin);
      sink_.used += cells;
    }
    return row < chunk.to ? rows_.make(row, chunk.to, chunk.to, sink_, work) : row;
  }

  void clear(Word* work) const { std::memset(work, 0, workWords_ * sizeof(Word)); }

  const Rows& rows_;
  RowSink& sink_;
  const size_t to_;
  const size_t mostChunkRows_;
  const size_t workWords_;
  const size_t bufferCells_;
  // A ring. A chunk belongs to the thread that is drafting or appending it.
  std::vector<Chunk> chunks_;
  Word* const work_;

  // Guards the members below, and each chunk's `drafted`.
  std::mutex mutex_;
  size_t finished_;
  size_t nextRow_;
  size_t chunkRows_ = kFirstChunkRows;
  size_t chunksBegun_ = 0;
  size_t chunksAppended_ = 0;
  bool stopped_ = false;
};

}  // namespace bitwalk
