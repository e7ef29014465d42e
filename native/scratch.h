#pragma once

#include <memory>

#include "bits.h"

namespace bitwalk {

inline size_t bytesToBoundary(const void* address, size_t unit) {
  return (unit - reinterpret_cast<std::uintptr_t>(address) % unit) % unit;
}

// Asks for huge pages. The first touch of small pages can cost more than the product that fills them.
void adviseHugePages(void* data, size_t bytes);

// Working memory, kept between calls for the same reason. Callers cut their work into blocks, which bounds it.
class Scratch {
 public:
  // Starts on a cache line, holds leftovers, and lasts until the next call.
  Word* reserve(size_t words);

  // Frees the memory if an odd shape made it grow far past what blocks need.
  void trim() {
    if (capacity_ > kMostKeptWords) *this = Scratch();
  }

 private:
  static constexpr size_t kMostKeptWords = size_t{1} << 23;

  std::unique_ptr<Word[]> storage_;
  Word* aligned_ = nullptr;
  size_t capacity_ = 0;
};

}  // namespace bitwalk
