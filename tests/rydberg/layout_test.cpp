#include "rydberg/layout/layout.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "graph/families.hpp"
#include "graph/named.hpp"
#include "rydberg/layout/obstruction.hpp"

namespace misca::rydberg {
namespace {

graph::Instance without_positions(std::string_view name) {
  return {graph::named_graph(name).value_or(graph::Instance()).graph};
}

/// Measures the gap without Geometry.
double gap_by_hand(const Graph& graph, const std::vector<Position>& at) {
  double longest = 0;
  double shortest = INFINITY;
  for (Vertex u = 0; u < graph.size(); ++u) {
    for (Vertex v = 0; v < u; ++v) {
      const double apart = std::hypot(at[u][0] - at[v][0], at[u][1] - at[v][1]);
      if (graph.adjacent(u, v)) longest = std::max(longest, apart);
      if (!graph.adjacent(u, v)) shortest = std::min(shortest, apart);
    }
  }
  return shortest / longest;
}

TEST(Layout, SearchReachesTheGapsOfRegularFigures) {
  using std::numbers::pi;
  for (const auto& [name, gap] : {std::pair("chain:6", 2.0),
                                  {"ring:4", std::sqrt(2)},
                                  {"ring:5", 2 * std::cos(pi / 5)},
                                  {"ring:8", 2 * std::cos(pi / 8)},
                                  {"star:4", std::sqrt(3)},
                                  {"star:6", 2 * std::sin(pi / 5)},
                                  {"grid:4x4", std::sqrt(2)},
                                  {"kings:4x4", std::sqrt(2)}}) {
    const graph::Instance instance = without_positions(name);
    const Layout layout = lay_out(instance, LayoutSource::automatic, 1);
    EXPECT_EQ(layout.verdict, Layout::Verdict::realised) << name;
    EXPECT_GT(gap_by_hand(instance.graph, layout.positions), gap - 2e-3) << name;
  }
}

TEST(Layout, SpreadsACompleteGraphEvenly) {
  const graph::Instance instance = without_positions("complete:4");
  const Geometry geometry(instance.graph, lay_out(instance, LayoutSource::search, 1).positions);
  EXPECT_NEAR(geometry.closest / geometry.longest_edge, std::sqrt(0.5), 1e-3);
}

TEST(Layout, RecoversUnitDiskGraphsFromTheirEdges) {
  for (std::uint64_t i = 0; i < 6; ++i) {
    graph::Instance instance = graph::random_graph({"unit-disk", 24, 4.5, 0, i, 1});
    const double drawn = gap_by_hand(instance.graph, instance.positions);
    instance.positions.clear();
    const Layout layout = lay_out(instance, LayoutSource::automatic, i);
    EXPECT_GT(gap_by_hand(instance.graph, layout.positions), drawn) << i;
  }
}

TEST(Layout, CallsImpossibleOnlyWhatItProves) {
  const Layout star = lay_out(without_positions("star:8"), LayoutSource::automatic, 1);
  EXPECT_EQ(star.verdict, Layout::Verdict::impossible);
  EXPECT_NE(star.remark.find("these pairs conflict"), std::string::npos);

  const Layout petersen = lay_out(without_positions("petersen"), LayoutSource::automatic, 1);
  EXPECT_EQ(petersen.verdict, Layout::Verdict::not_found);
  EXPECT_NE(petersen.remark.find("does not prove"), std::string::npos);
}

TEST(Layout, ObstructionsAreFoundOnlyWhereNoLayoutExists) {
  const std::vector<Edge> edges{{0, 2}, {0, 3}, {0, 4}, {1, 2}, {1, 3}, {1, 4}};
  const Obstruction lens = find_obstruction(Graph(5, edges)).value_or(Obstruction());
  EXPECT_EQ(lens.hubs, (std::vector<Vertex>{0, 1}));
  EXPECT_EQ(lens.leaves, (std::vector<Vertex>{2, 3, 4}));
  EXPECT_TRUE(find_obstruction(without_positions("star:7").graph));
  EXPECT_FALSE(find_obstruction(without_positions("star:6").graph));
  for (std::uint64_t i = 0; i < 20; ++i) {
    EXPECT_FALSE(find_obstruction(graph::random_graph({"unit-disk", 60, 12, 0, i, 1}).graph));
  }
}

TEST(Layout, RealPositionsThatConflictAreNamedAndADrawingIsReplaced) {
  graph::Instance instance = without_positions("chain:3");
  instance.labels = {"a", "b", "c"};
  instance.positions = {{0, 0, 0}, {5, 0, 0}, {0, 3, 0}};
  const Layout replaced = lay_out(instance, LayoutSource::automatic, 1);
  EXPECT_TRUE(replaced.searched);
  EXPECT_NEAR(gap_by_hand(instance.graph, replaced.positions), 2, 1e-3);

  instance.micrometres = true;
  const Layout refused = lay_out(instance, LayoutSource::automatic, 1);
  EXPECT_EQ(refused.verdict, Layout::Verdict::impossible);
  EXPECT_NE(refused.remark.find("edge b-c (5.831): a-c (3)"), std::string::npos) << refused.remark;

  instance.positions = {{0, 0, 0}, {0, 0, 0}, {9, 0, 0}};
  EXPECT_EQ(Geometry(instance.graph, instance.positions).conflicts.front(), Edge(0, 1));
}

}  // namespace
}  // namespace misca::rydberg
