// Holds each usable instruction set against naive models, without Node: for other CPUs under an emulator, and for
// ThreadSanitizer. The arguments are the names of the instruction sets that this CPU should turn out to have.
#include <cstdio>
#include <numeric>
#include <string>

#include "../parallel.h"
#include "models.h"

namespace bitwalk::test {
namespace {

class Suite {
 public:
  explicit Suite(const Kernels& kernels) : context_{kernels, 3, scratch_} {}

  size_t passed = 0;
  size_t failed = 0;

  void run() {
    for (const size_t m : {0, 1, 33, 64, 513}) {
      for (const size_t n : {0, 31, 65, 512, 700}) {
        testWords(m, n);
        testTranspose(m, n);
        for (const size_t k : {0, 63, 300}) testProducts(m, k, n, k == 63 ? 0.5 : 0.03, 0.1);
      }
    }
    // These are large enough for threads, and for each method of the sparse product.
    testWords(2100, 17000);
    testTranspose(4200, 4100);
    testProducts(4200, 1030, 1100, 0.02, 0.02);
    testProducts(2500, 2100, 4200, 0.012, 0.01);
    testProducts(9000, 2100, 4200, 0.002, 0.0003);
    testProducts(2300, 8300, 2010, 0.005, 0.01);
    testCountProduct(300, 4000, 500);
    testRows(70, 2, 70);
    testRows(6000, 3, 6000);
    testRows(9000, 9, 50);
    // More than 4,096 nodes take a second word of groups of flags.
    for (const size_t n : {0, 1, 70, 512, 4200}) {
      testBlocks(n, false);
      testBlocks(n, true);
      testCounts(n);
    }
  }

 private:
  void expect(bool holds, const char* what, size_t m, size_t n) {
    (holds ? passed : failed)++;
    if (!holds) std::printf("FAILED %s: %s, %zu by %zu\n", context_.kernels.name, what, m, n);
  }

  Matrix matrix(size_t m, size_t n, double density) { return {m, n, density, random_}; }

  void testWords(size_t m, size_t n) {
    const double density = m > 1000 ? 0.01 : 0.4;
    Matrix a = matrix(m, n, density);
    Matrix b = matrix(m, n, density);
    for (const Op op : {Op::kAnd, Op::kOr, Op::kXor}) {
      Matrix out = a;
      Matrix expected = a;
      bitwise(context_, op, out.view(), out.view(), b.view());
      bool countsAgree = true;
      for (size_t i = 0; i < m; i++) {
        Word ones = 0;
        for (size_t w = 0; w < a.view().words(); w++) {
          const Word x = a.view().row(i)[w];
          const Word y = b.view().row(i)[w];
          Word left = expected.view().row(i)[w] = op == Op::kAnd ? x & y : op == Op::kOr ? x | y : x ^ y;
          for (; left != 0; left &= left - 1) ones++;
        }
        countsAgree &= count(context_, op, a.view().row(i), b.view().row(i), a.view().words()) == ones;
      }
      expect(out == expected && countsAgree, "bitwise and count", m, n);
    }
  }

  void testTranspose(size_t m, size_t n) {
    Matrix a = matrix(m, n, 0.05);
    Matrix out = matrix(n, m, 0.01);
    Matrix expected = matrix(n, m, 0);
    transpose(context_, out.view(), a.view());
    for (size_t i = 0; i < m; i++) {
      for (size_t j = 0; j < n; j++) {
        if (a.get(i, j)) expected.flip(j, i);
      }
    }
    expect(out == expected, "transpose", m, n);
  }

  void testProducts(size_t m, size_t k, size_t n, double leftDensity, double rightDensity) {
    Matrix a = matrix(m, k, leftDensity);
    Matrix b = matrix(k, n, rightDensity);
    const Matrix old = matrix(m, n, 0.01);
    for (const Ring ring : {Ring::kGf2, Ring::kBoolean}) {
      Matrix product = matrix(m, n, 0);
      addProduct(ring, product, a, b);
      Matrix out = old;
      expect(combineRows(context_, ring, out.view(), a.view(), b.view(), k) == m && out == product, "sparse", m, n);
      if (n > 2000) continue;
      out = old;
      multiply(context_, ring, out.view(), a.view(), b.view(), false);
      expect(out == product, "dense product", m, n);
      Matrix sum = out = old;
      addProduct(ring, sum, a, b);
      multiply(context_, ring, out.view(), a.view(), b.view(), true);
      expect(out == sum, "accumulating product", m, n);
      if (n > 0) testVector(ring, a, b, product);
    }
  }

  // Column 0 of b gives column 0 of the product.
  void testVector(Ring ring, Matrix& a, const Matrix& b, const Matrix& product) {
    const MatrixView view = a.view();
    Matrix vector = matrix(1, view.columns, 0);
    Matrix expected = matrix(1, view.rows, 0);
    Matrix out = matrix(1, view.rows, 0.5);
    for (size_t k = 0; k < view.columns; k++) {
      if (b.get(k, 0)) vector.flip(0, k);
    }
    for (size_t i = 0; i < view.rows; i++) {
      if (product.get(i, 0)) expected.flip(0, i);
    }
    multiplyVector(context_, ring, out.view().data, view, vector.view().data);
    expect(out == expected, "product with a vector", view.rows, view.columns);
  }

  void testCountProduct(size_t m, size_t k, size_t n) {
    Matrix a = matrix(m, k, 0.3);
    Matrix columns = matrix(n, k, 0.3);
    std::vector<uint32_t> out(m * n);
    std::vector<uint32_t> expected(m * n);
    countProduct(context_, out.data(), a.view(), columns.view());
    for (size_t i = 0; i < m * n; i++) {
      for (size_t w = 0; w < a.view().words(); w++) {
        expected[i] += static_cast<uint32_t>(countBits(a.view().row(i / n)[w] & columns.view().row(i % n)[w]));
      }
    }
    expect(out == expected, "countProduct", m, n);
  }

  // On an acyclic graph whose edges lead at most `reach` nodes back.
  void testRows(size_t n, size_t degree, size_t reach) {
    OwnedLists edges;
    Matrix adjacency = matrix(n, n, 0);
    Matrix closure = adjacency;
    for (size_t node = 0; node < n; node++) {
      for (size_t i = 0; node > 0 && i < degree; i++) {
        const size_t target = node - 1 - random_() % std::min(node, reach);
        edges.items.push_back(static_cast<uint32_t>(target));
        if (!adjacency.get(node, target)) adjacency.flip(node, target);
        if (!closure.get(node, target)) closure.flip(node, target);
        for (size_t w = 0; w < closure.view().words(); w++)
          closure.view().row(node)[w] |= closure.view().row(target)[w];
      }
      edges.starts.push_back(static_cast<uint32_t>(edges.items.size()));
    }
    const Stripe all = {0, n};
    const auto expectRows = [&](const char* what, size_t done, const OwnedLists& rows, const Matrix& expected) {
      Matrix decoded = matrix(n, n, 0);
      if (done == n) decode(decoded, rows);
      expect(done == n && decoded == expected, what, n, degree);
    };
    const auto times = [&](Matrix& right) {
      Matrix product = matrix(n, n, 0);
      addProduct(Ring::kBoolean, product, adjacency, right);
      return product;
    };

    OwnedLists first = {std::vector<uint32_t>(n + 1), std::vector<uint32_t>(n * (n / 16 + 8))};
    OwnedLists second = first;
    std::vector<uint32_t> columnStarts(n + 1);
    std::iota(columnStarts.begin(), columnStarts.end(), 0);
    RowSink sink = first.sink();
    const ClosureTask closing = {edges.lists(), first.lists(), {columnStarts.data(), n + 1}, all};
    expectRows("closeRows", closeRows(context_, closing, 0, n, sink), first, closure);
    sink = second.sink();
    expectRows("uniteRows", uniteRows(context_, {edges.lists(), first.lists(), false, all}, 0, n, sink), second,
               times(closure));
    sink = second.sink();
    expectRows("walkRows", walkRows(context_, {edges.lists(), 2, false, all}, 0, n, sink), second, times(adjacency));
  }

  // Five searches on a random graph, each from a few bits at length 0. Calls are cut short, so they must resume.
  void testBlocks(size_t n, bool keepShorter) {
    constexpr size_t kSearches = 5;
    constexpr size_t kLastLength = 9;
    std::vector<std::vector<uint32_t>> into(n);
    OwnedLists successors;
    OwnedLists predecessors;
    for (size_t node = 0; node < n; node++) {
      for (size_t left = random_() % 4; left > 0; left--) {
        successors.items.push_back(static_cast<uint32_t>(random_() % n));
        into[successors.items.back()].push_back(static_cast<uint32_t>(node));
      }
      successors.starts.push_back(static_cast<uint32_t>(successors.items.size()));
    }
    for (const std::vector<uint32_t>& list : into) {
      predecessors.items.insert(predecessors.items.end(), list.begin(), list.end());
      predecessors.starts.push_back(static_cast<uint32_t>(predecessors.items.size()));
    }
    const BlockTask task = {n, successors.lists(), predecessors.lists(), keepShorter, kLastLength, n / 2 + 1};

    std::vector<Word> searches(kSearches * task.searchWords());
    const auto searchIn = [&](std::vector<Word>& all, size_t i) { return all.data() + i * task.searchWords(); };
    const size_t blockWords = 2 * n * kLineWords;
    for (size_t i = 0; n > 0 && i < 40 * kSearches; i++) {
      Word* search = searchIn(searches, i % kSearches);
      const size_t node = random_() % n;
      search[2 * node * kLineWords + random_() % kLineWords] |= Word{1} << (random_() % kWordBits);
      search[blockWords + node / kWordBits] |= Word{1} << (node % kWordBits);
    }
    std::vector<Word> expected = searches;
    for (size_t i = 0; i < kSearches; i++) {
      for (size_t length = 0; length < kLastLength; length++) stepEveryBlock(task, searchIn(expected, i), length);
    }

    std::vector<uint32_t> lengths(kSearches);
    BlockTask firstStep = task;
    firstStep.lastLength = 1;
    const std::vector<Word> atStart = searches;
    stepBlocks(context_, firstStep, searches.data(), {lengths.data(), kSearches});
    // The blocks of length 0 came from no step, so the step to length 2 must be told to replace them.
    for (size_t i = 0; !keepShorter && i < kSearches; i++) {
      std::copy_n(atStart.data() + i * task.searchWords() + blockWords, task.setWords(),
                  searchIn(searches, i) + blockWords);
    }
    size_t visits = 1;
    while (visits > 0) visits = stepBlocks(context_, task, searches.data(), {lengths.data(), kSearches});
    bool agree = true;
    for (size_t i = 0; i < kSearches; i++) {
      agree &= std::equal(searchIn(searches, i), searchIn(searches, i) + blockWords, searchIn(expected, i));
    }
    expect(agree, keepShorter ? "stepBlocks, adding" : "stepBlocks, replacing", n, kSearches);
  }

  // The predecessors of node i are i + 1 and i + 2, so it reaches all the earlier ones. Three lanes are cut short, and
  // must resume.
  void testCounts(size_t n) {
    constexpr size_t kLanes = 3;
    constexpr size_t kWithin = 5;
    OwnedLists later;
    std::vector<uint32_t> columns;
    for (uint32_t node = 0; node < n; node++) {
      for (uint32_t next = node + 1; next < n && next <= node + 2; next++) later.items.push_back(next);
      later.starts.push_back(static_cast<uint32_t>(later.items.size()));
      columns.push_back(node);
    }
    const ColumnTask common = {n, later.lists(), {columns.data(), n}, kLanes, n / 2 + 1};
    const auto agrees = [&](size_t laneWords, size_t weight, size_t most, const auto& advance) {
      std::vector<LanePlace> places(kLanes);
      std::vector<Word> words(kLanes * laneWords);
      std::vector<uint32_t> counts(kLanes * n);
      for (size_t call = 0; call < 8 * kWithin; call++) advance(Lane{places.data(), words.data(), counts.data()});
      bool agree = true;
      for (size_t i = 0; i < n; i++)
        agree &= counts[i] + counts[n + i] + counts[2 * n + i] == weight * std::min(i, most);
      return agree;
    };
    const ReachTask reach = {common, 3};
    expect(agrees(reach.laneWords(), 3, n, [&](const Lane& all) { countReach(context_, reach, all); }), "countReach", n,
           kLanes);
    const HopTask hops = {common, false, true, kWithin};
    std::vector<double> pairsAt(kLanes * (kWithin + 1));
    const auto advanceHops = [&](const Lane& all) { countHops(context_, hops, all, pairsAt.data()); };
    expect(agrees(hops.laneWords(), 1, 2 * kWithin, advanceHops), "countHops", n, kLanes);
  }

  std::mt19937_64 random_{1};
  Scratch scratch_;
  Context context_;
};

// Whether what every task throws, on four threads, reaches the caller with its class and its message.
template <class Error>
bool reachesCaller(const Error& thrown) {
  try {
    parallelFor(64, 4, [&](size_t /*task*/, size_t /*thread*/) { throw thrown; });
  } catch (const Error& caught) {
    return std::string(caught.what()) == thrown.what();
  }
  return false;
}

}  // namespace
}  // namespace bitwalk::test

int main(int argc, char** argv) try {
  const std::vector<std::string> expected(argv + 1, argv + argc);
  std::vector<std::string> found;
  size_t passed = 0;
  size_t failed = 0;
  for (const bitwalk::Kernels* kernels : bitwalk::usableKernels()) {
    found.emplace_back(kernels->name);
    std::printf("testing %s\n", kernels->name);
    bitwalk::test::Suite suite(*kernels);
    suite.run();
    passed += suite.passed;
    failed += suite.failed;
  }
  using bitwalk::test::reachesCaller;
  if (!reachesCaller(std::bad_alloc()) || !reachesCaller(std::out_of_range("a row is too long")) ||
      !reachesCaller(std::invalid_argument("a row is odd")) || !reachesCaller(std::runtime_error("no luck"))) {
    std::printf("FAILED: a thread's exception did not reach the caller\n");
    failed++;
  }
  if (!expected.empty() && found != expected) {
    std::printf("FAILED: these are not the instruction sets expected\n");
    failed++;
  }
  std::printf("core: %zu passed, %zu failed\n", passed, failed);
  return failed == 0 && passed > 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::printf("FAILED: %s\n", error.what());
  return 1;
}
