#include <algorithm>
#include <array>

#include "graph/formats/labels.hpp"
#include "graph/formats/readers.hpp"
#include "graph/formats/words.hpp"

// Edges as Mathematica, Julia and people write them, any number in a line: {1 <-> 2, 2 <-> 3},
// UndirectedEdge[1, 2], Edge 1 => 2, 0-1 1-2.
namespace misca::graph::formats {
namespace {

constexpr std::size_t max_arrow_list_bytes = std::size_t{1} << 30;

struct Arrow {
  std::string_view sign;
  bool directed = false;
};

/// A sign comes before those that it starts with. The last two are Mathematica's own characters.
constexpr auto arrows = std::to_array<Arrow>({{"<->"},
                                              {"->", true},
                                              {"--"},
                                              {"=>"},
                                              {"\\[UndirectedEdge]"},
                                              {"\\[DirectedEdge]", true},
                                              {"↔"},
                                              {"→", true},
                                              {"\uf3d4"},
                                              {"\uf3d5", true}});

struct ArrowLink {
  std::string_view from;
  std::string_view to;
  bool directed = false;
};

class ArrowScanner {
 public:
  explicit ArrowScanner(std::string_view text) : rest_(text) {
    skip_filler();
    if (const auto equals = rest_.substr(0, 40).find(" = "); equals != std::string_view::npos) {
      if (std::all_of(rest_.begin(), rest_.begin() + equals, is_name_character))
        rest_.remove_prefix(equals + 3);
    }
    // Graph[{vertices}, {edges}, options]. Its options have arrows too.
    inside_graph_ = take("Graph[");
    const ArrowScanner at_first_list = *this;
    while (inside_graph_ && (take("{") || take(","))) {
      if (const std::string_view label = take_label(); !label.empty()) vertices_.push_back(label);
    }
    if (!take("}")) *this = at_first_list;
  }

  const std::vector<std::string_view>& vertices() const { return vertices_; }
  std::string_view rest() const { return rest_; }
  bool is_cut() const { return depth_ > 0; }

  /// Nothing at the end, and where something else comes. Then rest() is not empty.
  std::optional<ArrowLink> next() {
    for (skip_filler(); !rest_.empty(); skip_filler()) {
      if (take("{") || take("[")) {
        ++depth_;
      } else if (depth_ > 0 && (take("}") || take("]"))) {
        if (--depth_ == 0 && inside_graph_) rest_.remove_prefix(rest_.size());
      } else if (!take(",") && !take(";")) {
        const std::string_view start = rest_;
        const std::optional<ArrowLink> link = take_link();
        if (link && !link->from.empty() && !link->to.empty()) return link;
        rest_ = start;
        break;
      }
    }
    return std::nullopt;
  }

 private:
  void skip_filler() { rest_ = past_comments(rest_); }

  bool take(std::string_view sign) {
    skip_filler();
    const bool found = rest_.starts_with(sign);
    if (found) rest_.remove_prefix(sign.size());
    return found;
  }

  const Arrow* arrow_ahead() const {
    const auto found =
        std::ranges::find_if(arrows, [&](const Arrow& a) { return rest_.starts_with(a.sign); });
    return found == arrows.end() ? nullptr : &*found;
  }

  std::string_view take_label() {
    skip_filler();
    const std::string_view start = rest_;
    if (const auto end = start.starts_with('"') ? start.find('"', 1) : 0; end > 0) {
      if (end == std::string_view::npos) return {};
      rest_.remove_prefix(end + 1);
      return start.substr(1, end - 1);
    }
    while (!rest_.empty() && (is_name_character(rest_[0]) || (rest_[0] & 0x80 && !arrow_ahead())))
      rest_.remove_prefix(1);
    return start.substr(0, start.size() - rest_.size());
  }

  std::optional<ArrowLink> take_link() {
    // In a CSV file from Mathematica, each of these stands in quotes.
    const bool quoted =
        rest_.starts_with("\"UndirectedEdge[") || rest_.starts_with("\"DirectedEdge[");
    if (quoted) rest_.remove_prefix(1);
    ArrowLink link{.directed = take("DirectedEdge[")};
    if (link.directed || take("UndirectedEdge[")) {
      link.from = take_label();
      if (take(",")) link.to = take_label();
      return take(quoted ? "]\"" : "]") ? std::optional(link) : std::nullopt;
    }
    take("Edge ");
    link.from = take_label();
    skip_filler();
    if (const Arrow* arrow = arrow_ahead()) {
      take(arrow->sign);
      return ArrowLink{link.from, take_label(), arrow->directed};
    }
    // A hyphen may be part of a word, and the sign of a number: 1 -2.
    if (!is_integer(link.from) || (is_blank(rest_.data()[-1]) ? !take("- ") : !take("-")))
      return {};
    link.to = take_label();
    return is_integer(link.to) ? std::optional(link) : std::nullopt;
  }

  std::string_view rest_;
  std::vector<std::string_view> vertices_;
  std::size_t depth_ = 0;
  bool inside_graph_ = false;
};

/// Whether each line may as well be one edge between labels such as the lattice site 0-1.
bool has_two_pairs_a_line(std::string_view head) {
  while (!head.empty()) {
    const std::string_view line = take_line(head);
    if (comment_length(line) == line.size()) continue;
    if (std::ranges::count(line, '-') != 2 || contains(line, "--") || contains(line, ">"))
      return false;
  }
  return true;
}

}  // namespace

bool looks_like_arrows(std::string_view head) {
  // The end of the head may cut a link in two.
  const std::size_t slack = head.size() == head_bytes ? 1000 : 0;
  ArrowScanner scanner(head);
  if (!scanner.next()) return false;
  while (scanner.next()) {
  }
  return scanner.rest().size() <= slack &&
         !has_two_pairs_a_line(slack > 0 ? head.substr(0, head.rfind('\n')) : head);
}

void read_arrows(Source& source, const Emit& emit) {
  const std::string text = source.text.rest(max_arrow_list_bytes);
  ArrowScanner scanner(text);
  Draft draft;
  LabelTable labels(source);
  for (const std::string_view vertex : scanner.vertices()) labels.add(vertex);
  while (const std::optional<ArrowLink> link = scanner.next()) {
    const Vertex u = labels.add(link->from);
    draft.add_edge(source, u, labels.add(link->to));
    draft.directed = draft.directed || link->directed;
  }
  if (std::string_view rest = scanner.rest(); !rest.empty() || scanner.is_cut()) {
    const std::uint64_t line = 1 + std::count(text.begin(), text.end() - rest.size(), '\n');
    source.fail_at(line, "{}",
                   rest.empty() ? "a bracket is never closed; the file may be truncated"
                                : excerpt(take_line(rest)) + " is no edge such as 1 <-> 2");
  }
  assign_vertices(draft, labels);
  if (scanner.vertices().empty()) warn_of_unused_numbers(draft);
  emit(std::move(draft));
}

}  // namespace misca::graph::formats
