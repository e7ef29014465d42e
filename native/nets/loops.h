// The loops that gain from wide registers. They are plain enough for the compiler to vectorize, so nets.cc includes
// this file once for each instruction set, each time in a namespace of its own.

// Steps kWidth coordinates by one column, and writes them.
template <size_t kWidth>
BITWALK_INLINE void stepStrip(const uint32_t* __restrict column, uint32_t* __restrict point, double* __restrict out,
                              double offset) {
  for (size_t j = 0; j < kWidth; j++) {
    point[j] ^= column[j];
    out[j] = toCoordinate(point[j], offset);
  }
}

// Strips of fixed widths, because a loop of unknown length spends longer on its edges than on a point of a few words.
template <size_t kWidth>
BITWALK_INLINE void stepRest(size_t left, const uint32_t* column, uint32_t* point, double* out, double offset) {
  const size_t taken = left & kWidth;
  if (taken != 0) stepStrip<kWidth>(column, point, out, offset);
  if constexpr (kWidth > 1) stepRest<kWidth / 2>(left, column + taken, point + taken, out + taken, offset);
}

// A point of up to kDims words stays in registers. Through memory, each step would wait for the last one's store.
template <size_t kDims>
BITWALK_INLINE void walkNarrow(const NetWalk& walk, const uint32_t* first) {
  if constexpr (kDims > 1) {
    if (walk.dims < kDims) return walkNarrow<kDims - 1>(walk, first);
  }
  uint32_t point[kDims];
  for (size_t j = 0; j < kDims; j++) point[j] = first[j];
  for (size_t i = 1; i < walk.count; i++) {
    stepStrip<kDims>(walk.columns + lowestBit(walk.from + i) * walk.stride, point, walk.out + i * kDims, walk.offset);
  }
}

inline void walkRun(NetWalk walk, uint32_t* point) {
  constexpr size_t kNarrow = 8;
  constexpr size_t kStrip = 16;
  for (size_t j = 0; j < walk.dims; j++) walk.out[j] = toCoordinate(point[j], walk.offset);
  if (walk.dims <= kNarrow) return walkNarrow<kNarrow>(walk, point);
  const size_t whole = walk.dims / kStrip * kStrip;
  for (size_t i = 1; i < walk.count; i++) {
    const uint32_t* column = walk.columns + lowestBit(walk.from + i) * walk.stride;
    double* out = walk.out + i * walk.dims;
    for (size_t j = 0; j < whole; j += kStrip) stepStrip<kStrip>(column + j, point + j, out + j, walk.offset);
    if (whole != walk.dims) stepRest<kStrip / 2>(walk.dims, column + whole, point + whole, out + whole, walk.offset);
  }
}

inline void scrambleLeft(LeftScramble scramble) {
  const size_t stride = scramble.stride;
  for (size_t c = 0; c < scramble.columnCount; c++) {
    const uint32_t* column = scramble.columns + c * stride;
    uint32_t* out = scramble.out + c * stride;
    for (size_t j = 0; j < stride; j++) out[j] = column[j];
    for (size_t d = 1; d <= scramble.depth; d++) {
      const uint32_t* diagonal = scramble.diagonals + (d - 1) * stride;
      for (size_t j = 0; j < stride; j++) out[j] ^= (column[j] >> d) & diagonal[j];
    }
  }
}

constexpr NetLoops kLoops = {walkRun, scrambleLeft};
