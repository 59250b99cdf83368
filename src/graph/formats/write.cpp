#include "graph/formats/write.hpp"

#include <zlib.h>

#include <algorithm>
#include <array>
#include <new>
#include <ostream>

#include "base/file.hpp"
#include "base/text.hpp"
#include "graph/formats/catalogue.hpp"
#include "graph/formats/words.hpp"
#include "graph/formats/writers.hpp"

namespace misca::graph {
namespace {

constexpr auto output_formats = std::to_array<OutputFormat>({
    {.name = "dimacs",
     .write = formats::write_dimacs,
     .keeps_weights = true,
     .expects_whole_weights = true},
    {.name = "pace", .write = formats::write_pace},
    {.name = "metis",
     .write = formats::write_metis,
     .keeps_weights = true,
     .expects_whole_weights = true},
    {.name = "mtx", .write = formats::write_matrix_market},
    {.name = "graph6", .write = formats::write_graph6, .holds_several = true, .is_dense = true},
    {.name = "sparse6", .write = formats::write_sparse6, .holds_several = true},
    {.name = "matrix", .write = formats::write_adjacency_matrix, .is_dense = true},
    {.name = "edgelist", .write = formats::write_edge_list, .keeps_labels = true},
    {.name = "csv", .write = formats::write_csv, .keeps_labels = true},
    {.name = "tsv", .write = formats::write_tsv, .keeps_labels = true},
    {.name = "coordinates",
     .write = formats::write_coordinates,
     .keeps_labels = true,
     .keeps_weights = true},
    {.name = "json",
     .write = formats::write_json,
     .keeps_labels = true,
     .keeps_weights = true,
     .holds_several = true,
     .opening = "[\n",
     .separator = ",\n",
     .closing = "]\n"},
    {.name = "gml",
     .write = formats::write_gml,
     .keeps_labels = true,
     .keeps_weights = true,
     .holds_several = true},
    {.name = "graphml",
     .write = formats::write_graphml,
     .keeps_labels = true,
     .keeps_weights = true,
     .holds_several = true,
     .opening = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n"
                "  <key id=\"label\" for=\"node\" attr.name=\"label\" attr.type=\"string\"/>\n"
                "  <key id=\"weight\" for=\"node\" attr.name=\"weight\" attr.type=\"double\"/>\n"
                "  <key id=\"x\" for=\"node\" attr.name=\"x\" attr.type=\"double\"/>\n"
                "  <key id=\"y\" for=\"node\" attr.name=\"y\" attr.type=\"double\"/>\n"
                "  <key id=\"z\" for=\"node\" attr.name=\"z\" attr.type=\"double\"/>\n"
                "  <key id=\"unit\" for=\"graph\" attr.name=\"unit\" attr.type=\"string\"/>\n",
     .closing = "</graphml>\n"},
});

std::string gzip_member(std::string& text) {
  z_stream stream{};
  constexpr int gzip_wrapper = 16;
  if (deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, MAX_WBITS + gzip_wrapper,
                   MAX_MEM_LEVEL, Z_DEFAULT_STRATEGY) != Z_OK) {
    throw std::bad_alloc();
  }
  std::string packed(::deflateBound(&stream, text.size()), '\0');
  stream.next_in = reinterpret_cast<Bytef*>(text.data());
  stream.avail_in = text.size();
  stream.next_out = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_out = packed.size();
  ::deflate(&stream, Z_FINISH);  // It cannot fail with room for the bound.
  packed.resize(stream.total_out);
  ::deflateEnd(&stream);
  return packed;
}

}  // namespace

void formats::TextSink::flush() {
  stream_ << (packs_ ? gzip_member(text_) : text_);
  text_.clear();
}

std::string formats::real_text(double value) {
  std::string digits = fmt::format("{}", value);
  if (!contains(digits, ".")) digits.insert(std::min(digits.find('e'), digits.size()), ".0");
  return digits;
}

std::string formats::weight_text(const Instance& instance, Vertex v, std::string_view before,
                                 std::string_view after) {
  if (instance.weights.empty()) return {};
  const double weight = instance.weights[v];
  return fmt::format("{}{}{}", before, whole_number_text(weight).value_or(real_text(weight)),
                     after);
}

std::vector<std::string> output_format_names() {
  std::vector<std::string> names;
  names.reserve(output_formats.size());
  for (const OutputFormat& format : output_formats) names.emplace_back(format.name);
  return names;
}

const OutputFormat& choose_output_format(const std::string& path, std::string_view name,
                                         std::uint64_t graphs) {
  if (name.empty()) {
    const std::string extension = formats::extension_of(path);
    const formats::Format* named = formats::format_of_extension(extension);
    name = named != nullptr ? named->name : extension == "txt" ? "edgelist" : "";
  }
  for (const OutputFormat& format : output_formats) {
    if (format.name != name) continue;
    if (graphs <= 1 || format.holds_several) return format;
    throw InputError(
        fmt::format("{}: the format {} holds one graph, and there are {}. Write .g6, .s6, .json, "
                    ".gml or .graphml",
                    path, name, graphs));
  }
  throw InputError(
      fmt::format("{}: the extension names no format to write. Use one such as .col, .g6, .csv or "
                  ".graphml, or give --write-format",
                  path));
}

void check_output_size(const OutputFormat& format, Vertex vertices) {
  constexpr Vertex most_dense_vertices = 20'000;  // A line of graph6 is then 32 MiB long.
  if (!format.is_dense || vertices <= most_dense_vertices) return;
  throw InputError(
      fmt::format("the format {} is written for at most {} vertices; use sparse6 or dimacs",
                  format.name, most_dense_vertices));
}

std::string weights_caveat(const OutputFormat& format, const Instance& instance) {
  if (instance.weights.empty()) return {};
  if (!format.keeps_weights) {
    return fmt::format(
        "The format {} has no vertex weights, so they are left out. They fit in .col, .graph, .xy, "
        ".json, .gml and .graphml.",
        format.name);
  }
  const auto is_whole = [](double weight) {
    return formats::whole_number_text(weight).has_value();
  };
  if (!format.expects_whole_weights || std::ranges::all_of(instance.weights, is_whole)) return {};
  return fmt::format(
      "The weights are written exactly, but other programs expect whole numbers in the format {}.",
      format.name);
}

void write_graphs(const std::string& path, const OutputFormat& format,
                  const GraphSequence& graphs) {
  // A single graph in JSON is an object, as other programs expect, and not a list of one.
  std::uint64_t count = 0;
  if (!format.separator.empty()) graphs([&](const Instance& /*instance*/) { ++count; });
  const bool framed = count != 1;
  base::write_whole_file(path, [&](std::ostream& stream) {
    formats::TextSink out(stream, base::lower(path).ends_with(".gz"));
    out.print("{}", framed ? format.opening : "");
    std::string_view separator;
    graphs([&](const Instance& instance) {
      out.print("{}", separator);
      separator = format.separator;
      format.write(instance, out);
    });
    out.print("{}", framed ? format.closing : "");
    out.flush();
  });
}

}  // namespace misca::graph
