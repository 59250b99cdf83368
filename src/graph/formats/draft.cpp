#include "graph/formats/draft.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "graph/formats/words.hpp"

namespace misca::graph::formats {
namespace {

/// Headers count lines, or edges, or both directions of each edge.
void check_stated_edges(const StatedEdges& stated, std::uint64_t listed, std::uint64_t distinct,
                        const Dropped& dropped, const Source& source, Draft& draft) {
  const std::uint64_t with_loops = distinct + dropped.loops;
  if (stated.edges == listed || (stated.edges >= distinct && stated.edges <= with_loops)) return;
  const std::string evidence =
      fmt::format("the header promises {} and the file holds {}", counted(stated.edges, "edge"),
                  listed < stated.edges && with_loops == listed ? listed : distinct);
  if (stated.edges == 2 * distinct && dropped.repeats == 0) {
    draft.warn(stated.line, "{}: either it counts both directions, or the file is truncated",
               evidence);
  } else if (stated.edges < distinct) {
    draft.warn(stated.line, "{}; all were read", evidence);
  } else {
    draft.report_truncation(source, stated.line, evidence);
  }
}

/// The distinct edges that are listed from their lower end, plus those listed from their upper end.
std::uint64_t count_distinct_arcs(Vertex size, std::vector<Edge>& edges) {
  const auto downward =
      std::partition(edges.begin(), edges.end(), [](Edge e) { return e.first < e.second; });
  return Graph(size, {edges.begin(), downward}).edge_count() +
         Graph(size, {downward, edges.end()}).edge_count();
}

}  // namespace

Dropped& Dropped::operator+=(const Dropped& other) {
  loops += other.loops;
  repeats += other.repeats;
  directions += other.directions;
  weights += other.weights;
  vertex_weights += other.vertex_weights;
  return *this;
}

std::string Dropped::sentence() const {
  std::string text;
  std::uint64_t left = loops + repeats + directions + weights;
  for (const auto& [count, noun] : {std::pair(loops, "loop"),
                                    {repeats, "repeated edge"},
                                    {directions, "direction"},
                                    {weights, "weight"}}) {
    left -= count;
    if (count > 0)
      text += (text.empty() ? "dropped " : left == 0 ? " and " : ", ") + counted(count, noun);
  }
  return text;
}

void SkippedText::add(std::uint64_t line, std::string_view text) {
  if (lines++ > 0 && first_line < line) return;
  first_line = line;
  first_text = excerpt(text);
}

void Draft::report_truncation(const Source& source, std::uint64_t line, std::string_view evidence) {
  if (!source.options.allow_truncated)
    source.fail_at(line, "{}. It may be truncated; --allow-truncated reads it as it is", evidence);
  warn(line, "{}; it may be truncated", evidence);
}

Reading finish(Draft draft, const Source& source) {
  if (draft.size == 0) source.fail_at<Mismatch>(0, "the graph has no vertices");
  if (draft.numbered_from_one) {
    for (auto& [u, v] : draft.edges) --u, --v;
  }
  Instance instance{.graph = Graph(draft.size, draft.edges),
                    .labels = std::move(draft.labels),
                    .positions = std::move(draft.positions),
                    .micrometres = draft.micrometres,
                    .radius = draft.radius};
  const std::uint64_t unused = source.options.weights ? 0 : draft.weights.count;
  Dropped dropped{.weights = draft.dropped_weights + unused, .vertex_weights = unused};
  const std::uint64_t listed = draft.edges.size();
  const std::uint64_t distinct = instance.graph.edge_count();
  dropped.loops = std::erase_if(draft.edges, [](Edge e) { return e.first == e.second; });
  const std::uint64_t arcs =
      draft.mirrored ? count_distinct_arcs(draft.size, draft.edges) : distinct;
  dropped.repeats = draft.edges.size() - arcs;
  if (draft.mirrored) {
    // Lists that give no edge twice merely leave out the mirror image.
    dropped.directions = arcs > distinct || draft.directed ? 2 * distinct - arcs : 0;
  } else if (draft.directed) {
    dropped.directions = draft.edges.size();
  }
  draft.edges = std::vector<Edge>();
  if (draft.stated) check_stated_edges(*draft.stated, listed, distinct, dropped, source, draft);

  if (const SkippedText& skipped = draft.skipped; skipped.lines > 0) {
    draft.warn(skipped.first_line, "skipped the text {}{}", skipped.first_text,
               skipped.lines > 1 ? " and " + counted(skipped.lines - 1, "more line") : "");
  }
  if (draft.numbered_from_one) {
    instance.labels.reserve(draft.size);
    for (Vertex v = 1; v <= draft.size; ++v) instance.labels.push_back(std::to_string(v));
  }
  auto weight_fault = source.options.weights ? draft.weights.move_into(instance) : std::nullopt;
  return {std::move(instance), dropped, std::move(draft.warnings), std::move(weight_fault)};
}

}  // namespace misca::graph::formats
