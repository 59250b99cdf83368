#include <utility>

#include "graph/formats/readers.hpp"
#include "graph/formats/words.hpp"

namespace misca::graph::formats {
namespace {

bool is_graph_problem(std::string_view word) {
  return is_one_of(
      word, {"edge", "edges", "col", "clq", "graph", "td", "tw", "ds", "vc", "cep", "sp", "max"});
}

bool is_dimacs_comment(std::string_view word) {
  return word.empty() || is_one_of(word, {"c"}) || word[0] == '#' || word[0] == '%';
}

/// One graph after its `p` line.
class DimacsGraph {
 public:
  DimacsGraph(const Source& source, std::string_view header, SkippedText title) : source_(source) {
    std::string_view word = take_word(header);
    if (is_one_of(word, {"cnf", "wcnf", "sat", "hs"})) {
      source.fail<Mismatch>("a 'p {}' file holds no graph", word);
    }
    is_flow_ = is_one_of(word, {"max", "min"});
    if (!parse_count(word)) word = take_word(header);
    const auto vertices = parse_count(word);
    const auto edges = parse_count(take_word(header));
    if (!vertices || !edges) source.fail("expected 'p edge VERTICES EDGES'");
    draft_.size = source.checked_vertices(*vertices);
    draft_.stated = {source.checked_edges(*edges), source.text.line_number()};
    draft_.skipped = std::move(title);
  }

  void read_line(std::string_view line) {
    std::string_view rest = line;
    const std::string_view first = take_word(rest);
    if (is_one_of(first, {"e"}) || (is_one_of(first, {"a"}) && starts_with_integer(rest))) {
      draft_.directed = is_one_of(first, {"a"});
      read_edge(rest);
    } else if (is_integer(first) && (!has_letters_ || !is_complete()) &&
               (starts_with_integer(rest) || !is_complete())) {
      read_edge(line);
      return;
    } else if (is_one_of(first, {"n", "v"}) && starts_with_integer(rest)) {
      const bool is_weight = is_one_of(first, {"n"}) ? !is_flow_ : !has_geometry_;
      is_weight ? read_weight(rest) : void(++draft_.dropped_weights);
    } else if (is_one_of(first, {"d"})) {
      has_geometry_ = true;
    } else if (!is_one_of(first, {"x"})) {  // That describes how the graph was generated.
      if (prose_.lines == 0) prose_.add(source_.text.line_number(), line);
      draft_.skipped.add(source_.text.line_number(), line);
    }
    has_letters_ = has_letters_ || is_one_of(first, {"e", "a"});
  }

  /// Whether a line `p 1 2` is an edge with the wrong letter, and not the header of another graph.
  bool reads_as_edge(std::string_view ends) {
    std::string_view rest = ends;
    if (is_complete() || !is_integer(take_word(rest)) || !is_integer(take_word(rest))) return false;
    if (!std::exchange(has_marked_edges_, true))
      draft_.warn(source_.text.line_number(),
                  "took the lines 'p U V' for edges, which DIMACS marks with e");
    read_edge(ends);
    return true;
  }

  /// Row i has a bit for each vertex up to i, from the highest bit of a byte down.
  void read_triangle(std::string_view bytes) {
    for (Vertex u = 0; u < draft_.size; ++u) {
      const std::size_t length = u / 8 + 1;
      if (bytes.size() < length) {
        return draft_.report_truncation(
            source_, 0, fmt::format("the matrix has {} of {} rows", u, draft_.size));
      }
      for (Vertex v = 0; v <= u; ++v) {
        if ((bytes[v / 8] & 0x80 >> v % 8) != 0) draft_.add_edge(source_, u + 1, v + 1);
      }
      bytes.remove_prefix(length);
    }
    if (!base::trim(bytes).empty())
      source_.fail_at(0, "the matrix is longer than {} need", counted(draft_.size, "vertex"));
  }

  Draft close() {
    if (zero_line_ > 0 && has_last_vertex_) {
      source_.fail_at(zero_line_, "there is no vertex 0 among the vertices 1 to {}", draft_.size);
    }
    draft_.numbered_from_one = zero_line_ == 0;
    std::vector<double>& weights = draft_.weights.values;
    if (draft_.numbered_from_one && !weights.empty()) weights.erase(weights.begin());
    if (zero_line_ > 0)
      draft_.warn(zero_line_, "there is a vertex 0, so vertices are counted from 0, not 1");
    return std::move(draft_);
  }

 private:
  static bool starts_with_integer(std::string_view text) { return is_integer(take_word(text)); }
  bool is_complete() const { return draft_.stated && draft_.edges.size() >= draft_.stated->edges; }

  Vertex vertex(std::string_view word) {
    if (word.empty()) source_.fail("an edge needs two vertices; the file may be truncated");
    const Vertex number = source_.vertex_number(word, 0, draft_.size);
    if (number == 0 && zero_line_ == 0) zero_line_ = source_.text.line_number();
    has_last_vertex_ = has_last_vertex_ || number == draft_.size;
    return number;
  }

  /// `VERTEX WEIGHT`, and perhaps a comment.
  void read_weight(std::string_view line) {
    const std::string_view name = take_word(line);
    std::string_view rest = line;
    const std::string_view weight = take_word(rest);
    draft_.weights.add(source_, source_.options.weights ? vertex(name) : 0, name,
                       is_dimacs_comment(take_word(rest)) ? weight : line,
                       source_.text.line_number());
  }

  void read_edge(std::string_view ends) {
    if (prose_.lines > 0) {
      source_.fail_at(prose_.first_line, "{} is neither an edge nor a comment", prose_.first_text);
    }
    std::string_view rest = ends;
    const std::string_view from = take_word(rest);
    const std::string_view to = take_word(rest);
    if (to.empty() && source_.options.allow_truncated)
      return prose_.add(source_.text.line_number(), ends);
    const Vertex u = vertex(from);
    draft_.add_edge(source_, u, vertex(to));
    const std::string_view extra = take_word(rest);
    if (is_one_of(extra, {"e"})) source_.fail("a line holds one edge only");
    if (!is_dimacs_comment(extra)) ++draft_.dropped_weights;
  }

  const Source& source_;
  Draft draft_;
  SkippedText prose_;          ///< After which no edge may come.
  bool is_flow_ = false;       ///< Its `n` lines name sources and sinks.
  bool has_geometry_ = false;  ///< After a `d` line, `v` lines are coordinates.
  bool has_letters_ = false;
  bool has_marked_edges_ = false;
  std::uint64_t zero_line_ = 0;
  bool has_last_vertex_ = false;
};

/// Emits every graph but the last.
DimacsGraph read_dimacs_lines(Source& source, const Emit& emit) {
  std::optional<DimacsGraph> graph;
  SkippedText title;
  while (const auto line = source.text.line()) {
    std::string_view rest = *line;
    const std::string_view first = take_word(rest);
    if (is_dimacs_comment(first)) continue;
    if (is_one_of(first, {"p"})) {
      if (graph && graph->reads_as_edge(rest)) continue;
      if (graph) emit(graph->close());
      graph.emplace(source, rest, std::exchange(title, {}));
    } else if (graph) {
      graph->read_line(*line);
    } else if (is_one_of(first, {"e"})) {
      source.fail("an edge comes before the line 'p edge VERTICES EDGES'");
    } else {
      title.add(source.text.line_number(), *line);
    }
  }
  if (!graph) source.fail_at(0, "there is no line 'p edge VERTICES EDGES'");
  return std::move(*graph);
}

/// A binary file starts with the length of its text, on a line of its own.
std::string_view take_preamble(std::string_view& bytes) {
  const std::uint64_t length = parse_count(take_line(bytes)).value_or(0);
  const std::string_view preamble = bytes.substr(0, length);
  bytes.remove_prefix(preamble.size());
  return preamble;
}

}  // namespace

bool looks_like_dimacs(std::string_view head) {
  int lines = 0;
  int edge_lines = 0;
  bool after_header = false;
  while (!head.empty() && lines < 50) {
    std::string_view line = take_line(head);
    const std::string_view first = take_word(line);
    if (is_dimacs_comment(first)) continue;
    const std::string_view second = take_word(line);
    const bool numbers_follow = is_integer(take_word(line));
    const bool is_edge = is_one_of(first, {"e"}) && is_integer(second) && numbers_follow;
    if (after_header && (is_edge || is_integer(first))) return true;
    if (is_one_of(first, {"p"}) && is_one_of(second, {"edge", "col", "cnf"})) return true;
    after_header = is_one_of(first, {"p"}) && numbers_follow;
    if (after_header && is_graph_problem(second) && is_integer(take_word(line))) return true;
    ++lines;
    edge_lines += is_edge ? 1 : 0;
  }
  return 2 * edge_lines > lines;
}

void read_dimacs(Source& source, const Emit& emit) {
  emit(read_dimacs_lines(source, emit).close());
}

// The first row of the matrix has one bit, and so is no letter.
bool looks_like_binary_dimacs(std::string_view bytes) {
  const std::string_view preamble = take_preamble(bytes);
  return !bytes.empty() && (bytes[0] & 0x7f) == 0 && looks_like_dimacs(preamble);
}

void read_binary_dimacs(Source& source, const Emit& emit) {
  const std::string bytes = source.whole_bytes();
  std::string_view matrix = bytes;
  Source preamble = source.with_text('\n' + std::string(take_preamble(matrix)));
  DimacsGraph graph = read_dimacs_lines(preamble, emit);
  graph.read_triangle(matrix);
  emit(graph.close());
}

}  // namespace misca::graph::formats
