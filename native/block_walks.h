// The arguments of `stepBlocks`. lib/kernels/block-walks.ts describes them.
#pragma once

#include "compressed_rows.h"

namespace bitwalk {

struct BlockTask {
  size_t nodeCount;
  Lists successors;
  Lists predecessors;
  bool keepShorter;
  size_t lastLength;
  size_t mostWork;

  // A bit for each node, in whole cache lines.
  size_t setWords() const { return roundUp(divideUp(nodeCount, kWordBits), kLineWords); }
  // One search: two blocks for each node, and three sets of nodes.
  size_t searchWords() const { return 2 * nodeCount * kLineWords + 3 * setWords(); }
  // A step's working memory: a byte for each node, and one for each word of a set.
  size_t workWords() const { return setWords() * kLineWords + roundUp(setWords(), kWordBits) / sizeof(Word); }
};

}  // namespace bitwalk
