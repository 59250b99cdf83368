#include "graph/formats/read.hpp"

#include <utility>

#include "graph/formats/labels.hpp"
#include "graph/formats/readers.hpp"
#include "graph/formats/words.hpp"

namespace misca::graph {
namespace {

void read_plain_edges(formats::Source& source, const formats::Emit& emit) {
  formats::Draft draft;
  formats::LabelTable table(source);
  while (auto line = source.text.line()) {
    const std::string_view first = formats::take_word(*line);
    if (first.empty() || first.starts_with('#')) continue;
    const std::string_view second = formats::take_word(*line);
    if (second.empty()) source.fail("an edge needs two vertices");
    const Vertex u = table.add(first);
    draft.add_edge(source, u, table.add(second));
  }
  assign_vertices(draft, table);
  emit(std::move(draft));
}

}  // namespace

std::vector<std::string> format_names() { return {"dimacs", "edgelist", "graph6"}; }

void read_graphs(const std::string& source, const ReadOptions& options,
                 const std::function<void(Instance)>& accept) {
  formats::Source file{base::TextInput(base::ByteInput(source)), options};
  const std::string_view head = file.text.ahead(formats::head_bytes);
  const auto read = formats::looks_like_graph6(head)   ? formats::read_graph6
                    : formats::looks_like_dimacs(head) ? formats::read_dimacs
                                                       : read_plain_edges;
  read(file, [&](formats::Draft draft) {
    formats::Reading reading = finish(std::move(draft), file);
    reading.instance.name = source;
    accept(std::move(reading.instance));
  });
}

}  // namespace misca::graph
