#include "graph/formats/catalogue.hpp"

#include <fmt/format.h>

#include <array>
#include <filesystem>

#include "base/text.hpp"
#include "graph/formats/readers.hpp"
#include "graph/formats/table/readers.hpp"
#include "graph/formats/words.hpp"

namespace misca::graph {
namespace formats {

std::span<const Format> all_formats() {
  static constexpr auto formats = std::to_array<Format>({
      {.name = "npy",
       .extensions = "npy",
       .looks_like = looks_like_npy,
       .read = read_npy,
       .binary = true},
      {.name = "binary-dimacs",
       .looks_like = looks_like_binary_dimacs,
       .read = read_binary_dimacs,
       .binary = true},
      {"graph6", "g6 graph6 d6", looks_like_graph6, read_graph6, true},
      {"sparse6", "s6 sparse6", nullptr, read_graph6},
      {"arrows", "", looks_like_arrows, read_arrows},
      {"json", "json jsonl", looks_like_json, read_json},
      {"graphml", "graphml xml", looks_like_xml, read_graphml},
      {"mtx", "mtx mm", looks_like_matrix_market, read_matrix_market},
      {"gml", "gml", looks_like_gml, read_gml},
      {"dimacs", "dimacs col clq gph mis", looks_like_dimacs, read_dimacs, true},
      {"pace", "gr", nullptr, read_dimacs},
      {"lg", "lg", looks_like_graphs_jl, read_graphs_jl},
      {.name = "points", .read_table = read_point_column, .holds_atoms = true},
      {.name = "mask", .read_table = read_mask, .holds_atoms = true},
      {.name = "transposed-coordinates",
       .read_table = read_transposed_coordinates,
       .holds_atoms = true},
      {.name = "numbered-coordinates",
       .read_table = read_numbered_coordinates,
       .holds_atoms = true},
      {.name = "coordinates",
       .extensions = "xy xyz",
       .read_table = read_coordinates,
       .holds_atoms = true},
      {.name = "transposed-edgelist", .read_table = read_transposed_edge_list},
      {.name = "matrix", .extensions = "adj matrix", .read_table = read_adjacency_matrix},
      {.name = "metis", .extensions = "graph metis", .read_table = read_metis},
      {.name = "counted-edgelist", .extensions = "rudy", .read_table = read_counted_edge_list},
      {.name = "numbered-edgelist", .read_table = read_numbered_edge_list},
      {.name = "edgelist", .extensions = "edgelist edges el", .read_table = read_edge_list},
      {.name = "adjlist", .extensions = "adjlist", .read_table = read_adjacency_list},
      {.name = "neighbours", .read_table = read_neighbour_lists},
      {.name = "annotated-edgelist",
       .read_table = read_annotated_edge_list,
       .only_if_forced = true},
      {"csv", "csv"},
      {"tsv", "tsv"},
  });
  return formats;
}

const Format& format_named(std::string_view name) {
  for (const Format& format : all_formats()) {
    if (is_one_of(name, {format.name})) return format;
  }
  throw InputError(fmt::format("{} is no graph format{}", excerpt(name),
                               base::did_you_mean(name, format_names())));
}

const Format* format_of_extension(std::string_view extension) {
  for (const Format& format : all_formats()) {
    for (std::string_view known = format.extensions; !known.empty();) {
      if (take_word(known) == extension) return &format;
    }
  }
  return nullptr;
}

std::string extension_of(const std::string& path) {
  std::filesystem::path name = base::lower(path);
  if (name.extension() == ".gz") name = name.stem();
  if (name.extension() == ".b") name = name.stem();  // As in .clq.b, which is binary.
  return name.has_extension() ? name.extension().string().substr(1) : "";
}

}  // namespace formats

std::vector<std::string> format_names() {
  std::vector<std::string> names;
  for (const formats::Format& format : formats::all_formats()) names.emplace_back(format.name);
  return names;
}

}  // namespace misca::graph
