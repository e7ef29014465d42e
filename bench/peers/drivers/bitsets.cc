// bitsets closure GRAPH
// The method of current igraph: one n-bit set for each strong component, ORed once for each distinct successor, in
// reverse topological order. The time includes finding the components; the sets' memory is already touched.
#include <algorithm>

#include "driver.h"

namespace {

constexpr uint32_t kNone = ~0U;

class Closure {
 public:
  explicit Closure(const Successors& graph) : graph_(graph), words_((graph.nodes + 63) / 64) {}

  void run() {
    findComponents();
    const size_t count = starts_.size() - 1;
    sets_.resize(count * words_);
    cyclic_.assign(count, false);
    std::vector<uint32_t> lastUser(count, kNone);
    for (uint32_t c = 0; c < count; c++) {
      uint64_t* __restrict set = &sets_[c * words_];
      std::fill_n(set, words_, 0);
      for (uint32_t at = starts_[c]; at < starts_[c + 1]; at++) {
        const uint32_t node = members_[at];
        set[node / 64] |= uint64_t{1} << (node % 64);
        for (uint32_t edge = graph_.offsets[node]; edge < graph_.offsets[node + 1]; edge++) {
          const uint32_t next = component_[graph_.targets[edge]];
          if (next == c) cyclic_[c] = true;
          if (next == c || lastUser[next] == c) continue;
          lastUser[next] = c;
          const uint64_t* __restrict other = &sets_[next * words_];
          for (size_t w = 0, words = words_; w < words; w++) set[w] |= other[w];
        }
      }
    }
  }

  // The sets are reflexive, so a node on no cycle is left out of its own.
  std::string digest() const {
    PairDigest digest;
    for (uint32_t node = 0; node < graph_.nodes; node++) {
      const uint64_t* set = &sets_[component_[node] * words_];
      for (uint32_t w = 0; w < words_; w++) {
        uint64_t bits = set[w];
        if (w == node / 64 && !cyclic_[component_[node]]) bits ^= uint64_t{1} << (node % 64);
        if (!PairDigest::samples(node)) digest.count += __builtin_popcountll(bits);
        for (; PairDigest::samples(node) && bits != 0; bits &= bits - 1)
          digest.add(node, 64 * w + __builtin_ctzll(bits));
      }
    }
    return digest.text();
  }

 private:
  struct Frame {
    uint32_t node, edge, low;
  };

  void findComponents() {
    component_.assign(graph_.nodes, kNone);
    members_.clear();
    starts_.assign(1, 0);
    std::vector<uint32_t> visit(graph_.nodes);
    std::vector<uint32_t> stack;
    std::vector<Frame> path;
    const auto enter = [&](uint32_t node) {
      stack.push_back(node);
      visit[node] = uint32_t(stack.size());
      path.push_back({node, graph_.offsets[node], visit[node]});
    };
    for (uint32_t root = 0; root < graph_.nodes; root++) {
      if (visit[root] == 0) enter(root);
      while (!path.empty()) {
        Frame& top = path.back();
        if (top.edge < graph_.offsets[top.node + 1]) {
          const uint32_t next = graph_.targets[top.edge++];
          top.low = std::min(top.low, visit[next] == 0 ? kNone : visit[next]);
          if (visit[next] == 0) enter(next);
          continue;
        }
        const Frame done = top;
        path.pop_back();
        if (!path.empty()) path.back().low = std::min(path.back().low, done.low);
        if (done.low != visit[done.node]) continue;
        for (; stack.size() >= done.low; stack.pop_back()) {
          component_[stack.back()] = uint32_t(starts_.size() - 1);
          visit[stack.back()] = kNone;
          members_.push_back(stack.back());
        }
        starts_.push_back(uint32_t(members_.size()));
      }
    }
  }

  const Successors& graph_;
  size_t words_;
  std::vector<uint32_t> component_, members_, starts_;
  std::vector<bool> cyclic_;
  std::vector<uint64_t> sets_;
};

}  // namespace

int main(int, char** argv) {
  const Successors graph = readSuccessors(argv[2]);
  Closure closure(graph);
  return serve({{"", [&] { closure.run(); }}}, [&] { return closure.digest(); });
}
