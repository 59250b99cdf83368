#include "graph/formats/draft.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "graph/formats/words.hpp"

namespace misca::graph::formats {
namespace {

/// Headers count lines, or edges, or both directions of each edge.
void check_promise(const Promise& promise, std::uint64_t listed, const Source& source,
                   Reading& reading) {
  const std::uint64_t distinct = reading.instance.graph.edge_count();
  const std::uint64_t loops = reading.dropped.loops;
  if (promise.edges == listed || (promise.edges >= distinct && promise.edges <= distinct + loops)) {
    return;
  }
  const std::string evidence =
      fmt::format("the header promises {} and the file holds {}", counted(promise.edges, "edge"),
                  listed < promise.edges && distinct + loops == listed ? listed : distinct);
  if (promise.edges == 2 * distinct && reading.dropped.repeats == 0) {
    reading.warnings.push_back(source.message(
        promise.line, evidence + ": either it counts both directions, or the file is truncated"));
  } else if (promise.edges < distinct) {
    reading.warnings.push_back(source.message(promise.line, evidence + "; all were read"));
  } else {
    report_truncation(source, promise.line, evidence, reading.warnings);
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
  return *this;
}

std::string Dropped::sentence() const {
  std::vector<std::string> parts;
  if (loops > 0) parts.push_back(counted(loops, "loop"));
  if (repeats > 0) parts.push_back(counted(repeats, "repeated edge"));
  if (directions > 0) parts.push_back(counted(directions, "direction"));
  if (weights > 0) parts.push_back(counted(weights, "weight"));
  std::string text;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    text += (i == 0 ? "dropped " : i + 1 == parts.size() ? " and " : ", ") + parts[i];
  }
  return text;
}

void SkippedText::add(std::uint64_t line, std::string_view text) {
  if (lines++ > 0 && first_line < line) return;
  first_line = line;
  first_text = excerpt(text);
}

void report_truncation(const Source& source, std::uint64_t line, std::string_view evidence,
                       std::vector<std::string>& warnings) {
  const std::string text = source.message(line, evidence);
  if (!source.options.allow_truncated) {
    throw InputError(text + ". It may be truncated; --allow-truncated reads it as it is");
  }
  warnings.push_back(text + "; it may be truncated");
}

Reading finish(Draft draft, const Source& source) {
  if (draft.size == 0) throw Misfit(source.message(0, "the graph has no vertices"));
  Reading reading{.warnings = std::move(draft.warnings)};
  Instance& instance = reading.instance;
  instance.graph = Graph(draft.size, draft.edges);

  Dropped& dropped = reading.dropped;
  const std::uint64_t listed = draft.edges.size();
  const std::uint64_t distinct = instance.graph.edge_count();
  dropped.weights = draft.weights;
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
  if (draft.promise) check_promise(*draft.promise, listed, source, reading);

  if (const SkippedText& skipped = draft.skipped; skipped.lines > 0) {
    reading.warnings.push_back(source.message(
        skipped.first_line,
        fmt::format("skipped the text {}{}", skipped.first_text,
                    skipped.lines > 1 ? " and " + counted(skipped.lines - 1, "more line") : "")));
  }
  instance.labels = std::move(draft.labels);
  if (draft.numbered_from_one) {
    instance.labels.reserve(draft.size);
    for (Vertex v = 1; v <= draft.size; ++v) instance.labels.push_back(std::to_string(v));
  }
  instance.positions = std::move(draft.positions);
  instance.micrometres = draft.micrometres;
  instance.radius = draft.radius;
  return reading;
}

}  // namespace misca::graph::formats
