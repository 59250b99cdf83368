#include <fmt/format.h>

#include <algorithm>

#include "base/hash.hpp"
#include "base/text.hpp"
#include "graph/formats/table/readers.hpp"
#include "graph/formats/words.hpp"

namespace misca::graph::formats {
namespace {

/// From `VERTICES EDGES [FLAGS [CONSTRAINTS]]`. The three digits of FLAGS announce vertex sizes,
/// vertex weights and edge weights.
struct MetisHeader {
  std::uint64_t vertices = 0;
  StatedEdges stated;
  std::uint64_t sizes = 0;
  std::uint64_t weights = 0;  ///< Of each vertex, after its size.
  bool edge_weights = false;
};

MetisHeader read_metis_header(Source& source, SkippedText& title) {
  source.text.rewind();
  while (const auto line = source.text.line()) {
    std::string_view rest = base::trim(*line);
    if (rest.empty() || is_comment_line(rest)) continue;
    if (!is_digit(rest[0]) && title.lines < 5) {
      title.add(source.text.line_number(), rest);
      continue;
    }
    const auto vertices = parse_count(take_word(rest));
    const auto edges = parse_count(take_word(rest));
    const std::string_view flag_digits = take_word(rest);
    const std::string_view weights = take_word(rest);
    const auto constraints = weights.empty() ? 1 : parse_count(weights);
    if (!vertices || !edges || !constraints || *constraints > max_columns || !rest.empty() ||
        flag_digits.size() > 3 || flag_digits.find_first_not_of("01") != std::string_view::npos) {
      break;
    }
    const std::uint64_t flags = parse_count(flag_digits).value_or(0);
    return {.vertices = *vertices,
            .stated = {*edges, source.text.line_number()},
            .sizes = flags / 100,
            .weights = flags / 10 % 10 * std::max<std::uint64_t>(*constraints, 1),
            .edge_weights = flags % 10 == 1};
  }
  source.fail<Mismatch>("expected the METIS header 'VERTICES EDGES [FLAGS]'");
}

class MetisReader {
 public:
  MetisReader(Source& source, const Layout& layout) : source_(source) {
    header_ = read_metis_header(source, draft_.skipped);
    named_ = source.extension == "graph" || source.extension == "metis" ||
             contains(layout.comments, "metis");
    const bool weighted = header_.edge_weights || header_.sizes + header_.weights > 0;
    bool in_range = true;
    std::size_t width = 0;
    for (const Row& row : layout.sample) {
      if (row.line <= header_.stated.line || !is_all_integers(row)) continue;
      ragged_ = ragged_ || (width > 0 && row.width() != width);
      width = row.width();
      for (const std::string& field : row.fields) {
        const std::uint64_t number = parse_count(field).value_or(0);
        in_range = in_range && number >= 1 && number <= header_.vertices;
      }
    }
    in_range = in_range ||
               (weighted && header_.stated.edges + 1 >= header_.vertices && header_.vertices > 3);
    is_metis_ = source.forced || (named_ && (ragged_ || in_range)) || (ragged_ && in_range);
  }

  Draft read() {
    if (header_.vertices > source_.options.vertex_limit && !is_metis_)
      source_.fail<Mismatch>("too many vertices");
    draft_.size = source_.checked_vertices(header_.vertices);
    if (is_metis_) source_.checked_edges(header_.stated.edges);
    while (const auto line = source_.text.line()) {
      const std::string_view text = base::trim(*line);
      if (is_comment_line(text)) continue;
      if (lists_ < draft_.size) {
        read_neighbours(text);
      } else if (std::string_view rest = text; parse_number(take_word(rest))) {
        source_.reject(is_metis_, fmt::format("the header promises {}, but more lists follow",
                                              counted(draft_.size, "vertex")));
      } else if (!text.empty()) {
        draft_.skipped.add(source_.text.line_number(), text);
      }
    }
    check_totals();
    if (source_.options.weights && header_.weights > 1)
      draft_.warn(header_.stated.line, "took the first of the {} weights of each vertex",
                  header_.weights);
    draft_.numbered_from_one = draft_.mirrored = true;
    draft_.certain = ragged_ || named_;
    return std::move(draft_);
  }

 private:
  void read_neighbours(std::string_view list) {
    const Vertex vertex = ++lists_;
    const auto take_weight = [&] {
      const std::string_view word = take_word(list);
      if (!parse_number(word))
        source_.reject(is_metis_, "a weight that the header announces is missing");
      return word;
    };
    const std::uint64_t numbers = list.empty() ? 0 : header_.sizes + header_.weights;
    for (std::uint64_t i = 0; i < numbers; ++i) {
      const std::string_view word = take_weight();
      if (i == header_.sizes) {
        draft_.weights.add(source_, vertex - 1, std::to_string(vertex), word,
                           source_.text.line_number());
      } else {
        ++draft_.dropped_weights;
      }
    }
    for (auto word = take_word(list); !word.empty() && word[0] != '%'; word = take_word(list)) {
      const Vertex neighbour = source_.vertex_number(word, 1, draft_.size, is_metis_);
      draft_.add_edge(source_, vertex, neighbour);
      asymmetry_ += base::hash_of(vertex, neighbour) - base::hash_of(neighbour, vertex);
      if (!header_.edge_weights) continue;
      take_weight();
      draft_.dropped_weights += neighbour < vertex ? 0 : 1;  // Each edge is listed twice.
    }
  }

  /// Editors drop empty lines at the end, so missing lists are no fault if the edges add up.
  void check_totals() {
    const std::uint64_t entries = draft_.edges.size();
    const std::uint64_t promised = header_.stated.edges;
    const bool complete = lists_ == draft_.size;
    if (asymmetry_ == 0 && entries / 2 == promised && (complete || is_metis_ || entries > 0))
      return;
    if (!is_metis_) source_.fail<Mismatch>("the lists do not match the header");
    if (asymmetry_ == 0 && complete) {
      draft_.stated = header_.stated;
    } else if (entries / 2 < promised) {
      draft_.report_truncation(source_, header_.stated.line,
                               fmt::format("the header promises {}, each listed twice, and the "
                                           "file holds {} of those {} entries",
                                           counted(promised, "edge"), entries, 2 * promised));
    } else {
      fail_on_one_sided_edge();
    }
  }

  [[noreturn]] void fail_on_one_sided_edge() {
    std::ranges::sort(draft_.edges);
    for (const auto& [u, v] : draft_.edges) {
      if (std::ranges::binary_search(draft_.edges, Edge(v, u))) continue;
      source_.fail_at(0,
                      "vertex {0} lists {1}, but {1} does not list {0}. In METIS even an empty "
                      "line is a vertex",
                      u, v);
    }
    source_.fail_at(0, "the lists do not match the header");
  }

  Source& source_;
  Draft draft_;
  MetisHeader header_;
  bool named_ = false;
  bool ragged_ = false;
  bool is_metis_ = false;  ///< A fault then means a damaged METIS file, not another format.
  Vertex lists_ = 0;
  std::uint64_t asymmetry_ = 0;  ///< A sum of hashes that cancel between the two ends of an edge.
};

}  // namespace

Draft read_metis(Source& source, const Layout& layout) {
  return MetisReader(source, layout).read();
}

}  // namespace misca::graph::formats
