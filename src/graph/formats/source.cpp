#include "graph/formats/source.hpp"

#include <fmt/core.h>

namespace misca::graph::formats {

std::string Source::message(std::uint64_t line, std::string_view what) const {
  if (line == 0) return fmt::format("{}: {}", text.name(), what);
  return fmt::format("{}, line {}: {}", text.name(), line, what);
}

void Source::fail(std::string_view what) const {
  throw InputError(message(text.line_number(), what));
}

void Source::misfit(std::string_view what) const {
  throw Misfit(message(text.line_number(), what));
}

Vertex Source::checked_vertices(std::uint64_t count) const {
  if (count > options.vertex_limit) {
    fail(fmt::format("the graph has more vertices than the limit of {}", options.vertex_limit));
  }
  return static_cast<Vertex>(count);
}

std::uint64_t Source::checked_edges(std::uint64_t count) const {
  if (count > options.edge_limit) {
    fail(fmt::format("the graph has more edges than the limit of {}", options.edge_limit));
  }
  return count;
}

void Source::check_nesting(std::size_t depth) const {
  if (depth > max_nesting)
    fail(fmt::format("the nesting is deeper than the limit of {}", max_nesting));
}

}  // namespace misca::graph::formats
