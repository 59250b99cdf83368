#include "graph/symmetry.hpp"

#include <nausparse.h>

#include <mutex>
#include <utility>

namespace misca::graph {
namespace {

// Not every build of nauty is thread-safe, and its callbacks take no argument of ours.
std::mutex nauty_in_use;
std::vector<VertexMap> nauty_generators;
std::size_t most_nauty_generators = 0;

void keep_generator(int /*count*/, int* images, int* /*orbits*/, int /*orbit_count*/, int /*fixed*/,
                    int size) {
  nauty_generators.emplace_back(images, images + size);
  if (nauty_generators.size() >= most_nauty_generators) nauty_kill_request = 1;
}

}  // namespace

std::vector<VertexMap> automorphisms(const Graph& graph,
                                     std::span<const std::vector<Vertex>> classes,
                                     std::size_t most) {
  if (classes.size() == graph.size()) return {};
  std::vector<std::size_t> starts;
  std::vector<int> degrees, neighbours, order, class_goes_on, orbits(graph.size());
  for (Vertex v = 0; v < graph.size(); ++v) {
    starts.push_back(neighbours.size());
    degrees.push_back(static_cast<int>(graph.degree(v)));
    neighbours.insert(neighbours.end(), graph.neighbours(v).begin(), graph.neighbours(v).end());
  }
  for (const std::vector<Vertex>& members : classes) {
    order.insert(order.end(), members.begin(), members.end());
    class_goes_on.resize(order.size() - 1, 1);
    class_goes_on.push_back(0);
  }
  sparsegraph lists{neighbours.size(), starts.data(), static_cast<int>(graph.size()),
                    degrees.data(), neighbours.data()};
  DEFAULTOPTIONS_SPARSEGRAPH(options);
  options.defaultptn = 0;
  options.userautomproc = keep_generator;
  statsblk statistics;

  const std::scoped_lock turn(nauty_in_use);
  nauty_kill_request = 0;
  most_nauty_generators = most;
  sparsenauty(&lists, order.data(), class_goes_on.data(), orbits.data(), &options, &statistics,
              nullptr);
  return std::exchange(nauty_generators, {});
}

}  // namespace misca::graph
