#include <fmt/core.h>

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
  Promise promise;
  std::uint64_t numbers_before_neighbours = 0;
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
            .promise = {*edges, source.text.line_number()},
            .numbers_before_neighbours =
                flags / 100 + flags / 10 % 10 * std::max<std::uint64_t>(*constraints, 1),
            .edge_weights = flags % 10 == 1};
  }
  source.misfit("expected the METIS header 'VERTICES EDGES [FLAGS]'");
}

class MetisReader {
 public:
  MetisReader(Source& source, const Layout& layout) : source_(source) {
    header_ = read_metis_header(source, draft_.skipped);
    named_ = source.extension == "graph" || source.extension == "metis" ||
             layout.comments.find("metis") != std::string::npos;
    const bool weighted = header_.edge_weights || header_.numbers_before_neighbours > 0;
    bool in_range = true;
    std::size_t width = 0;
    for (const Row& row : layout.sample) {
      if (row.line <= header_.promise.line || !is_all_integers(row)) continue;
      ragged_ = ragged_ || (width > 0 && row.width() != width);
      width = row.width();
      for (const std::string& field : row.fields) {
        const std::uint64_t number = parse_count(field).value_or(0);
        in_range = in_range && number >= 1 && number <= header_.vertices;
      }
    }
    in_range = in_range ||
               (weighted && header_.promise.edges + 1 >= header_.vertices && header_.vertices > 3);
    claimed_ = source.forced || (named_ && (ragged_ || in_range)) || (ragged_ && in_range);
  }

  Draft read() {
    if (header_.vertices > source_.options.vertex_limit && !claimed_)
      source_.misfit("too many vertices");
    draft_.size = source_.checked_vertices(header_.vertices);
    if (claimed_) source_.checked_edges(header_.promise.edges);
    while (const auto line = source_.text.line()) {
      const std::string_view text = base::trim(*line);
      if (is_comment_line(text)) continue;
      if (lists_ < draft_.size) {
        read_neighbours(text);
      } else if (std::string_view rest = text; parse_number(take_word(rest))) {
        complain(fmt::format("the header promises {}, but more lists follow",
                             counted(draft_.size, "vertex")));
      } else if (!text.empty()) {
        draft_.skipped.add(source_.text.line_number(), text);
      }
    }
    check_totals();
    draft_.numbered_from_one = draft_.mirrored = true;
    draft_.certain = ragged_ || named_;
    return std::move(draft_);
  }

 private:
  [[noreturn]] void complain(std::string_view what) const {
    if (claimed_) source_.fail(what);
    source_.misfit(what);
  }

  void read_neighbours(std::string_view list) {
    const Vertex vertex = lists_++;
    const auto skip_weight = [&] {
      if (!parse_number(take_word(list))) complain("a weight that the header announces is missing");
      ++draft_.weights;
    };
    for (std::uint64_t i = 0; i < header_.numbers_before_neighbours && !(i == 0 && list.empty());
         ++i)
      skip_weight();
    for (auto word = take_word(list); !word.empty() && word[0] != '%'; word = take_word(list)) {
      const std::uint64_t number = parse_count(word).value_or(0);
      if (number < 1 || number > draft_.size) {
        complain(fmt::format("{} is none of the vertices 1 to {}", excerpt(word), draft_.size));
      }
      const auto neighbour = static_cast<Vertex>(number - 1);
      draft_.add_edge(source_, vertex, neighbour);
      imbalance_ += base::hash_of(vertex, neighbour) - base::hash_of(neighbour, vertex);
      if (!header_.edge_weights) continue;
      skip_weight();
      draft_.weights -= neighbour < vertex ? 1 : 0;  // It was counted at the other end.
    }
  }

  /// Editors drop empty lines at the end, so missing lists are no fault if the edges add up.
  void check_totals() {
    const std::uint64_t entries = draft_.edges.size();
    const std::uint64_t promised = header_.promise.edges;
    const bool complete = lists_ == draft_.size;
    if (imbalance_ == 0 && entries / 2 == promised && (complete || claimed_ || entries > 0)) return;
    if (!claimed_) source_.misfit("the lists do not match the header");
    if (imbalance_ == 0 && complete) {
      draft_.promise = header_.promise;
    } else if (entries / 2 < promised) {
      report_truncation(source_, header_.promise.line,
                        fmt::format("the header promises {}, each listed twice, and the file holds "
                                    "{} of those {} entries",
                                    counted(promised, "edge"), entries, 2 * promised),
                        draft_.warnings);
    } else {
      fail_on_one_sided_edge();
    }
  }

  [[noreturn]] void fail_on_one_sided_edge() {
    std::sort(draft_.edges.begin(), draft_.edges.end());
    for (const auto& [u, v] : draft_.edges) {
      if (std::binary_search(draft_.edges.begin(), draft_.edges.end(), Edge(v, u))) continue;
      throw InputError(
          source_.message(0, fmt::format("vertex {0} lists {1}, but {1} does not list {0}. In "
                                         "METIS even an empty line is a vertex",
                                         u + 1, v + 1)));
    }
    throw InputError(source_.message(0, "the lists do not match the header"));
  }

  Source& source_;
  Draft draft_;
  MetisHeader header_;
  bool named_ = false;
  bool ragged_ = false;
  bool claimed_ = false;  ///< A fault then means a damaged METIS file, not another format.
  Vertex lists_ = 0;
  std::uint64_t imbalance_ = 0;  ///< A sum of hashes that cancel between the two ends of an edge.
};

}  // namespace

Draft read_metis(Source& source, const Layout& layout) {
  return MetisReader(source, layout).read();
}

}  // namespace misca::graph::formats
