// Passes over plain words.
#pragma once

#include "prelude.h"

namespace bitwalk {

template <class Isa, Op op>
BITWALK_INLINE typename Isa::Vector applyAt(const Word* a, const Word* b) {
  return Isa::template apply<op>(Isa::load(a), Isa::load(b));
}

template <class Isa, Op op>
BITWALK_INLINE Word foldWords(typename Isa::Vector vector) {
  Word words[Isa::kWords];
  Isa::store(words, vector);
  Word folded = 0;
  for (const Word word : words) folded = applyToWords<op>(folded, word);
  return folded;
}

template <class Isa>
BITWALK_INLINE Word sumWords(typename Isa::Vector vector) {
  Word words[Isa::kWords];
  Isa::store(words, vector);
  Word sum = 0;
  for (const Word word : words) sum += word;
  return sum;
}

template <class Isa, Op op>
void bitwiseWords(Word* out, const Word* a, const Word* b, size_t words) {
  size_t i = 0;
  for (; i + Isa::kWords <= words; i += Isa::kWords) Isa::store(out + i, applyAt<Isa, op>(a + i, b + i));
  for (; i < words; i++) out[i] = applyToWords<op>(a[i], b[i]);
}

template <class Isa, Op op>
Word countWords(const Word* a, const Word* b, size_t words) {
  auto even = Isa::splat(0);
  auto odd = even;
  size_t i = 0;
  for (; i + 2 * Isa::kWords <= words; i += 2 * Isa::kWords) {
    even = Isa::add(even, Isa::countBits(applyAt<Isa, op>(a + i, b + i)));
    odd = Isa::add(odd, Isa::countBits(applyAt<Isa, op>(a + i + Isa::kWords, b + i + Isa::kWords)));
  }
  Word total = sumWords<Isa>(Isa::add(even, odd));
  for (; i < words; i++) total += countBits(applyToWords<op>(a[i], b[i]));
  return total;
}

template <class Isa, Ring ring>
void multiplyVectorRows(Word* out, const MatrixView& a, const Word* vector) {
  constexpr Op kAdd = additionOf(ring);
  const size_t words = a.words();
  std::fill_n(out, divideUp(a.rows, kWordBits), Word{0});
  for (size_t i = 0; i < a.rows; i++) {
    const Word* row = a.row(i);
    auto wide = Isa::splat(0);
    size_t w = 0;
    for (; w + Isa::kWords <= words; w += Isa::kWords) {
      wide = Isa::template apply<kAdd>(wide, applyAt<Isa, Op::kAnd>(row + w, vector + w));
    }
    Word sum = foldWords<Isa, kAdd>(wide);
    for (; w < words; w++) sum = applyToWords<kAdd>(sum, row[w] & vector[w]);
    out[i / kWordBits] |= (ring == Ring::kGf2 ? countBits(sum) & 1 : Word{sum != 0}) << (i % kWordBits);
  }
}

}  // namespace bitwalk
