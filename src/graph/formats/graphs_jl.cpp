#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "graph/formats/readers.hpp"
#include "graph/formats/words.hpp"

// The .lg files of Graphs.jl. Each graph has a line VERTICES,EDGES,u or d,NAME,… and then its
// edges, counted from 1. SimpleWeightedGraphs.jl puts its own name in front.
namespace misca::graph::formats {
namespace {

/// With whatever separator and quotes a spreadsheet has given them.
std::vector<std::string_view> lg_fields(std::string_view line) {
  constexpr std::string_view separators = ",;|\t \"";
  std::vector<std::string_view> fields;
  while (fields.size() < 5) {
    line.remove_prefix(std::min(line.find_first_not_of(separators), line.size()));
    if (line.empty() || line[0] == '#') break;
    fields.push_back(line.substr(0, line.find_first_of(separators)));
    line.remove_prefix(fields.back().size());
  }
  if (!fields.empty() && fields[0].ends_with("SimpleWeightedGraph")) fields.erase(fields.begin());
  return fields;
}

bool is_lg_header(const std::vector<std::string_view>& fields) {
  return fields.size() >= 4 && parse_whole(fields[0]) && parse_whole(fields[1]) &&
         is_one_of(fields[2], {"u", "d"});
}

}  // namespace

// An edge list with two more columns may begin like the header, but goes on like it too.
bool looks_like_graphs_jl(std::string_view head) {
  bool has_header = false;
  for (int lines = 0; lines < 50 && !head.empty(); ++lines) {
    const std::string_view line = take_line(head);
    const std::vector<std::string_view> fields = lg_fields(line);
    if (is_lg_header(fields) && contains(base::lower(line), "simple")) return true;
    if (fields.empty() || !parse_whole(fields[0])) continue;
    if (has_header || !is_lg_header(fields)) return has_header && fields.size() == 2;
    has_header = true;
  }
  return false;
}

void read_graphs_jl(Source& source, const Emit& emit) {
  Draft draft;
  while (const auto line = source.text.line()) {
    const std::vector<std::string_view> fields = lg_fields(*line);
    if (fields.empty()) continue;
    if (is_lg_header(fields)) {
      if (draft.stated) emit(std::exchange(draft, {}));
      draft.size = source.checked_vertices(parse_whole(fields[0]).value_or(0));
      draft.stated = {source.checked_edges(parse_whole(fields[1]).value_or(0)),
                      source.text.line_number()};
      draft.directed = is_one_of(fields[2], {"d"});
      draft.numbered_from_one = true;
    } else if (!draft.stated || !parse_number(fields[0])) {
      draft.skipped.add(source.text.line_number(), *line);
    } else {
      if (fields.size() < 2) source.fail("an edge needs two vertices; the file may be truncated");
      const Vertex from = source.vertex_number(fields[0], 1, draft.size);
      draft.add_edge(source, from, source.vertex_number(fields[1], 1, draft.size));
      draft.dropped_weights += fields.size() > 2 ? 1 : 0;
    }
  }
  if (!draft.stated) source.fail_at(0, "there is no line 'VERTICES,EDGES,u,NAME'");
  emit(std::move(draft));
}

}  // namespace misca::graph::formats
