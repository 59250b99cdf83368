#include <algorithm>

#include "base/text.hpp"
#include "base/text_decoder.hpp"
#include "graph/formats/words.hpp"
#include "graph/formats/writers.hpp"
#include "misca/errors.hpp"

namespace misca::graph::formats {
namespace {

using Replacements = std::initializer_list<std::pair<char, std::string_view>>;

std::string replaced(std::string_view text, Replacements replacements) {
  std::string result;
  for (const char c : text) {
    const auto* found = std::ranges::find(replacements, c, &Replacements::value_type::first);
    found == replacements.end() ? result += c : result += found->second;
  }
  return result;
}

/// Every vertex's label, with control characters spelled out and still distinct.
std::vector<std::string> printable_labels(const Instance& instance) {
  const bool spelled = std::ranges::any_of(
      instance.labels, [](const std::string& label) { return base::printable(label) != label; });
  const std::string_view backslash = spelled ? "\\\\" : "\\";
  std::vector<std::string> labels(instance.graph.size());
  for (Vertex v = 0; v < labels.size(); ++v)
    labels[v] = base::printable(replaced(instance.label(v), {{'\\', backslash}}));
  return labels;
}

bool is_word_byte(char c) {
  // These two lead the UTF-8 of no-break spaces and dashes.
  return is_letter(c) || is_digit(c) || c == '_' || ((c & 0x80) != 0 && c != '\xc2' && c != '\xe2');
}

std::vector<std::string> table_cells(const Instance& instance, bool quotes_words) {
  std::vector<std::string> cells = printable_labels(instance);
  for (std::string& cell : cells) {
    if (is_integer(cell) || (!quotes_words && std::ranges::all_of(cell, is_word_byte))) continue;
    cell =
        fmt::format("\"{}{}\"", could_be_formula(cell) ? "'" : "", replaced(cell, {{'"', "\"\""}}));
  }
  return cells;
}

/// A vertex has a row of its own if it is isolated, or if it would otherwise first appear out of
/// its turn, which decides the order of labels that are not all integers.
void write_edge_rows(const Instance& instance, char separator, TextSink& out) {
  const Graph& graph = instance.graph;
  const std::vector<std::string> cells = table_cells(instance, separator != ' ');
  if (separator == ' ') out.print("# Nodes: {} Edges: {}\n", graph.size(), graph.edge_count());
  if (separator != ' ') out.print("source{}target\n", separator);
  const bool sorts_itself = std::ranges::all_of(cells, is_integer);
  for (Vertex v = 0; v < graph.size(); ++v) {
    const auto neighbours = graph.neighbours(v);
    if (neighbours.empty() || (!sorts_itself && neighbours[0] > v + 1)) {
      out.print("{}{}\n", cells[v], std::string(separator == ' ' ? 0 : 1, separator));
    }
    for (auto u = std::lower_bound(neighbours.begin(), neighbours.end(), v);
         u != neighbours.begin();) {
      out.print("{}{}{}\n", cells[*--u], separator, cells[v]);
    }
  }
}

std::string markup_text(std::string_view text) {
  return replaced(text, {{'&', "&amp;"}, {'"', "&quot;"}, {'<', "&lt;"}, {'>', "&gt;"}});
}

/// GML is ASCII, with other characters by their numbers. `text` is valid UTF-8.
std::string gml_text(std::string_view text) {
  std::string result;
  const std::string escaped = markup_text(text);
  for (std::string_view rest = escaped; !rest.empty();) {
    const auto [code, length] = base::first_utf8(rest);
    length == 1 ? result += rest[0] : result += fmt::format("&#{};", std::uint32_t{code});
    rest.remove_prefix(length);
  }
  return result;
}

std::string json_text(std::string_view text) {
  return '"' + replaced(text, {{'"', "\\\""}, {'\\', "\\\\"}}) + '"';
}

bool is_flat(const Instance& instance) {
  return std::ranges::all_of(instance.positions, [](const Position& p) { return p[2] == 0; });
}

std::size_t axes_of(const Instance& instance) {
  return instance.positions.empty() ? 0 : is_flat(instance) ? 2 : 3;
}

/// GraphML's schema allows no spaces and few signs in an id. Other labels become data.
bool is_xml_token(std::string_view label) {
  return std::ranges::all_of(
      label, [](char c) { return is_word_byte(c) || c == '.' || c == '-' || c == ':'; });
}

std::string position_text(const Position& p, bool flat) {
  return flat ? fmt::format("{},{}", p[0], p[1]) : fmt::format("{},{},{}", p[0], p[1], p[2]);
}

}  // namespace

void write_edge_list(const Instance& instance, TextSink& out) {
  write_edge_rows(instance, ' ', out);
}
void write_csv(const Instance& instance, TextSink& out) { write_edge_rows(instance, ',', out); }
void write_tsv(const Instance& instance, TextSink& out) { write_edge_rows(instance, '\t', out); }

void write_coordinates(const Instance& instance, TextSink& out) {
  if (instance.positions.empty()) throw InputError(instance.name + " has no positions to write");
  const bool flat = is_flat(instance);
  const std::vector<std::string> cells = table_cells(instance, true);
  out.print("name,x,y{}{}\n", flat ? "" : ",z", instance.weights.empty() ? "" : ",weight");
  for (Vertex v = 0; v < cells.size(); ++v)
    out.print("{},{}{}\n", cells[v], position_text(instance.positions[v], flat),
              weight_text(instance, v, ","));
}

void write_json(const Instance& instance, TextSink& out) {
  std::vector<std::string> ids = printable_labels(instance);
  for (std::string& id : ids) {
    const auto number = parse_count(id);
    if (!number || *number >= std::uint64_t{1} << 53 || std::to_string(*number) != id)
      id = json_text(id);
  }
  out.print(
      "{{\"directed\": false, \"multigraph\": false, \"graph\": {{\"name\": {}{}}},\n\"nodes\": [",
      json_text(base::printable(instance.name)), instance.micrometres ? ", \"unit\": \"um\"" : "");
  const bool flat = is_flat(instance);
  for (Vertex v = 0; v < ids.size(); ++v) {
    out.print("{}\n {{\"id\": {}", v == 0 ? "" : ",", ids[v]);
    if (!instance.positions.empty())
      out.print(", \"pos\": [{}]", position_text(instance.positions[v], flat));
    out.print("{}}}", weight_text(instance, v, ", \"weight\": "));
  }
  // NetworkX looks for `links` up to version 3.5, as d3 does, and for `edges` from 3.6.
  for (const char* key : {"links", "edges"}) {
    out.print("],\n\"{}\": [", key);
    std::string_view comma;
    for (const auto& [u, v] : instance.graph.edges()) {
      out.print("{}\n {{\"source\": {}, \"target\": {}}}", comma, ids[u], ids[v]);
      comma = ",";
    }
  }
  out.print("]}}\n");
}

void write_gml(const Instance& instance, TextSink& out) {
  const std::vector<std::string> labels = printable_labels(instance);
  out.print("graph [\n  name \"{}\"\n", gml_text(base::printable(instance.name)));
  if (instance.micrometres) out.print("  unit \"um\"\n");
  const std::size_t axes = axes_of(instance);
  for (Vertex v = 0; v < labels.size(); ++v) {
    out.print("  node [ id {} label \"{}\"{}", v, gml_text(labels[v]),
              weight_text(instance, v, " weight "));
    for (std::size_t axis = 0; axis < axes; ++axis)
      out.print(" {} {}", "xyz"[axis], real_text(instance.positions[v][axis]));
    out.print(" ]\n");
  }
  for (const auto& [u, v] : instance.graph.edges())
    out.print("  edge [ source {} target {} ]\n", u, v);
  out.print("]\n");
}

void write_graphml(const Instance& instance, TextSink& out) {
  std::vector<std::string> ids = printable_labels(instance);
  const bool are_ids = std::ranges::all_of(ids, is_xml_token);
  out.print("  <graph edgedefault=\"undirected\">\n");
  if (instance.micrometres) out.print("    <data key=\"unit\">um</data>\n");
  const std::size_t axes = axes_of(instance);
  for (Vertex v = 0; v < ids.size(); ++v) {
    std::string data = weight_text(instance, v, "<data key=\"weight\">", "</data>");
    for (std::size_t axis = 0; axis < axes; ++axis)
      data += fmt::format("<data key=\"{}\">{}</data>", "xyz"[axis], instance.positions[v][axis]);
    if (!are_ids) {
      data += fmt::format("<data key=\"label\">{}</data>", markup_text(ids[v]));
      ids[v] = fmt::format("n{}", v);
    }
    out.print("    <node id=\"{}\"{}>\n", ids[v], data.empty() ? "/" : '>' + data + "</node");
  }
  for (const auto& [u, v] : instance.graph.edges())
    out.print("    <edge source=\"{}\" target=\"{}\"/>\n", ids[u], ids[v]);
  out.print("  </graph>\n");
}

}  // namespace misca::graph::formats
