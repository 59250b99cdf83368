#include <utility>

#include "base/text.hpp"
#include "graph/formats/graph6_code.hpp"
#include "graph/formats/readers.hpp"
#include "graph/formats/words.hpp"

namespace misca::graph::formats {
namespace {

/// The code on a line. Empty for comments, and for the messages that nauty's programs print.
std::string_view graph6_code_on(std::string_view line) {
  line = base::trim(line);
  for (const std::string_view header : {">>graph6<<", ">>sparse6<<", ">>digraph6<<"}) {
    if (line.starts_with(header)) return line.substr(header.size());
  }
  const bool remark = line.starts_with('#') || line.starts_with(">A") || line.starts_with(">Z");
  return remark ? std::string_view() : line;
}

/// Whether the line is words for people rather than a damaged code.
bool is_prose_among_codes(std::string_view line) {
  return !is_graph6_code(take_word(line)) && !take_word(line).empty();
}

}  // namespace

bool looks_like_graph6(std::string_view head) {
  if (head.starts_with(">>") && head.find("6<<") < 12) return true;
  if (head.starts_with("# Nodes: ")) return false;  // Isolated vertices may have labels like codes.
  if (head.size() == head_bytes && has_graph6_alphabet(head)) return true;
  int codes = 0;
  int others = 0;
  while (!head.empty() && codes + others < 50) {
    const std::string_view code = graph6_code_on(take_line(head));
    // A title may happen to be a code, but then the rows below it are no single words.
    if (is_graph6_code(code)) {
      ++codes;
    } else if (!code.empty() && !has_graph6_alphabet(code)) {
      ++others;
    }
  }
  return codes > others;
}

void read_graph6(Source& source, const Emit& emit) {
  // A graph is held back for one line, so that it can carry the note on text that follows it.
  std::optional<Draft> held;
  SkippedText skipped;
  while (const auto line = source.text.line()) {
    const std::string_view code = graph6_code_on(*line);
    if (code.empty()) continue;
    if (is_prose_among_codes(code)) {
      skipped.add(source.text.line_number(), code);
      continue;
    }
    if (code.starts_with(';')) source.fail("incremental sparse6 is not read: use nauty-copyg -s");
    DecodedGraph graph;
    try {
      graph = decode_graph6(code, source.options.vertex_limit, source.options.edge_limit);
    } catch (const InputError& error) {
      source.fail(error.what());
    }
    if (graph.size == 0) source.fail("the graph has no vertices");
    if (held) emit(std::move(*held));
    held = {.size = graph.size, .edges = std::move(graph.edges), .directed = graph.directed};
  }
  if (!held) throw InputError(source.message(0, "there is no graph6 or sparse6 code"));
  held->skipped = skipped;
  emit(std::move(*held));
}

}  // namespace misca::graph::formats
