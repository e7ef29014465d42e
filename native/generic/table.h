// Fills a table of kernels from the templates of this folder.
#pragma once

#include "block_step.h"
#include "cells.h"
#include "combine_row.h"
#include "count_hops.h"
#include "count_product.h"
#include "count_reach.h"
#include "four_russians.h"
#include "row_union.h"
#include "row_walk.h"
#include "sparse_product.h"
#include "transpose.h"
#include "words.h"

namespace bitwalk {

template <class Isa, class Gf2Product = FourRussians<Isa, Ring::kGf2>,
          class BooleanProduct = FourRussians<Isa, Ring::kBoolean>>
constexpr Kernels kTableFor = {
    Isa::kName,
    {bitwiseWords<Isa, Op::kAnd>, bitwiseWords<Isa, Op::kOr>, bitwiseWords<Isa, Op::kXor>, bitwiseWords<Isa, Op::kNot>,
     bitwiseWords<Isa, Op::kCopy>},
    {countWords<Isa, Op::kAnd>, countWords<Isa, Op::kOr>, countWords<Isa, Op::kXor>, countWords<Isa, Op::kNot>,
     countWords<Isa, Op::kCopy>},
    transposeTile<Isa>,
    countTile<Isa>,
    listOnes<Isa>,
    listManyOnes<Isa>,
    packStrip<Isa>,
    {multiplyVectorRows<Isa, Ring::kGf2>, multiplyVectorRows<Isa, Ring::kBoolean>},
    {RowCombiner<Isa, Ring::kGf2>::run, RowCombiner<Isa, Ring::kBoolean>::run},
    {scatterRows<Isa, Ring::kGf2>, scatterRows<Isa, Ring::kBoolean>},
    {combineStrip<Isa, Ring::kGf2>, combineStrip<Isa, Ring::kBoolean>},
    {Gf2Product::kKernel, BooleanProduct::kKernel},
    uniteRange<Isa>,
    RowWalker<Isa>::run,
    RowCloser<Isa>::run,
    BlockStepper<Isa>::run,
    ReachCounter<Isa>::run,
    HopCounter<Isa>::run,
};

}  // namespace bitwalk
