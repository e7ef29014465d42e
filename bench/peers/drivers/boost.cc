// boost closure GRAPH
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/transitive_closure.hpp>
#include <boost/version.hpp>

#include "driver.h"

int main(int, char** argv) {
  if (std::string(argv[1]) == "describe") {
    std::cout << BOOST_VERSION / 100000 << '.' << BOOST_VERSION / 100 % 1000 << '.' << BOOST_VERSION % 100 << std::endl;
    return 0;
  }
  using BoostGraph = boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS>;
  const Successors input = readSuccessors(argv[2]);
  BoostGraph graph(input.nodes);
  for (uint32_t node = 0; node < input.nodes; node++) {
    for (uint32_t at = input.offsets[node]; at < input.offsets[node + 1]; at++)
      add_edge(node, input.targets[at], graph);
  }
  BoostGraph closure;
  return serve({{"", [&] { boost::transitive_closure(graph, closure); }, [&] { closure.clear(); }}}, [&] {
    PairDigest digest;
    for (const auto edge : boost::make_iterator_range(edges(closure))) {
      digest.add(uint32_t(source(edge, closure)), uint32_t(target(edge, closure)));
    }
    return digest.text();
  });
}
