// Whole operations: they cut the work up, share it among threads, and call the kernels.
#pragma once

#include "kernels.h"
#include "scratch.h"

namespace bitwalk {

struct Context {
  const Kernels& kernels;
  size_t threads;
  Scratch& scratch;
};

// `out` may be `a` or `b`. Whole words are written, so kNot leaves the caller to clear unused bits.
void bitwise(const Context& context, Op op, const MatrixView& out, const MatrixView& a, const MatrixView& b);
Word count(const Context& context, Op op, const Word* a, const Word* b, size_t words);

// In all of these, the result must not overlap an operand.
void transpose(const Context& context, const MatrixView& out, const MatrixView& in);
void multiplyVector(const Context& context, Ring ring, Word* out, const MatrixView& a, const Word* vector);
// c = a·b, or c += a·b.
void multiply(const Context& context, Ring ring, const MatrixView& c, const MatrixView& a, const MatrixView& b,
              bool accumulate);
// c = a·b by adding up the rows of b that each row of a picks. Gives up once the rows cost more than `budget` picks
// on average, and returns how many leading rows are done.
size_t combineRows(const Context& context, Ring ring, const MatrixView& c, const MatrixView& a, const MatrixView& b,
                   size_t budget);
// out[i * columns.rows + j] counts the bits common to row i of `a` and row j of `columns`.
void countProduct(const Context& context, uint32_t* out, const MatrixView& a, const MatrixView& columns);

// All three make rows `from` up to `to`, and return the first that did not fit in the sink.
size_t uniteRows(const Context& context, const UnionTask& task, size_t from, size_t to, RowSink& sink);
size_t walkRows(const Context& context, const WalkTask& task, size_t from, size_t to, RowSink& sink);
size_t closeRows(const Context& context, const ClosureTask& task, size_t from, size_t to, RowSink& sink);

// Advances searches that lie one after another, and returns the nodes and edges that they visited.
size_t stepBlocks(const Context& context, const BlockTask& task, Word* searches, Span<uint32_t> lengths);
// Both advance lanes that lie one after another.
void countReach(const Context& context, const ReachTask& task, const Lane& all);
void countHops(const Context& context, const HopTask& task, const Lane& all, double* pairsAt);

}  // namespace bitwalk
