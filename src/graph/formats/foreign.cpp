#include <algorithm>
#include <set>

#include "base/text.hpp"
#include "graph/formats/readers.hpp"
#include "graph/formats/table/rows.hpp"
#include "graph/formats/words.hpp"

namespace misca::graph::formats {
namespace {

/// In igraph's LGL files, `# a` stands above the neighbours of a.
bool looks_like_lgl(std::string_view head) {
  if (!head.starts_with("# ")) return false;
  std::set<std::string_view> headings;
  std::set<std::string_view> neighbours;
  while (!head.empty()) {
    std::string_view line = take_line(head);
    const std::string_view first = take_word(line);
    const std::string_view second = take_word(line);
    if (!line.empty()) return false;
    first == "#" ? headings.insert(second) : neighbours.insert(first);
  }
  return std::ranges::count_if(headings, [&](auto label) { return neighbours.contains(label); }) >=
         2;
}

}  // namespace

std::string_view foreign_format(std::string_view head, std::string_view extension) {
  const std::string start = base::lower(head.substr(0, 4096));
  const auto has = [&](std::string_view text) { return contains(start, text); };
  std::string_view rest = start;
  if (rest.starts_with("/*") && has("*/")) rest.remove_prefix(rest.find("*/") + 2);
  std::string_view line = take_data_line(rest);
  const bool opens_block =
      line.ends_with('{') || base::trim(rest).starts_with('{') || line.find("{ ") < line.size();
  const std::string_view word = take_word(line);
  if (is_one_of(word, {"graph{", "digraph{"}) ||
      (is_one_of(word, {"graph", "digraph", "strict"}) && opens_block && !line.starts_with(" =")))
    return "a Graphviz file";
  if (is_one_of(word, {"*vertices", "*network"})) return "a Pajek file";
  if (word == "[,1]" || has("\n[1,] ") || has("\n [1,] "))
    return "a matrix as R prints it, and not from write.table";
  if ((word == "igraph" && has("\n+ edges")) || has("\n[1] ") || has("\n [1] "))
    return "what R or igraph prints, and not a file from write_graph";
  if (word.starts_with("nodedef>")) return "a GDF file";
  if (word == "dl" && has("\ndata:")) return "a UCINET file";
  if (word == "leda.graph") return "a LEDA file";
  if (word == "<table") return "an HTML table";
  if (has("node_coord_section") || has("edge_data_section")) return "a TSPLIB file";
  if (has("\nsection graph\n")) return "a SteinLib file";
  if (extension == "tgf" || (has("\n#\n") && std::ranges::count(start, '#') == 1))
    return "a TGF file";
  if (extension == "lgl" || looks_like_lgl(start)) return "an LGL file";
  if (start.starts_with("version https://git-lfs")) return "a Git LFS pointer in place of the data";
  return "";
}

}  // namespace misca::graph::formats
