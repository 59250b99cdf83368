#include <algorithm>
#include <array>

#include "base/text.hpp"
#include "graph/formats/node_link.hpp"
#include "graph/formats/readers.hpp"
#include "graph/formats/words.hpp"
#include "graph/formats/xml.hpp"

namespace misca::graph::formats {
namespace {

/// GML names the letters of Latin-1 as HTML does: &auml; is ä.
std::string unescape_gml(std::string text) {
  constexpr std::string_view from_c0 =
      " Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute "
      "Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml "
      "Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc "
      "euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash "
      "ugrave uacute ucirc uuml yacute thorn yuml ";
  if (!contains(text, "&")) return text;
  std::string numbered;
  for (std::size_t at = 0; at < text.size(); ++at) {
    numbered += text[at];
    if (text[at] != '&') continue;
    const std::size_t length = std::string_view(text).substr(at + 1, 7).find(';');
    if (length == std::string_view::npos) continue;
    const std::size_t place = from_c0.find(' ' + text.substr(at + 1, length) + ' ');
    if (place == std::string_view::npos) continue;
    numbered += '#' + std::to_string(0xc0 + std::ranges::count(from_c0.substr(0, place), ' '));
    at += length;
  }
  return unescape_markup(numbered);
}

/// GML is keys with values, and a value is a word, a string, or more keys in square brackets.
class GmlParser {
 public:
  explicit GmlParser(Source& source) : source_(source) {}

  void read(const Emit& emit) {
    bool found = false;
    while (next_token() != Token::end) {
      if (token_ == Token::close) source_.fail("a bracket closes nothing");
      const bool is_graph = token_ == Token::word && is_one_of(text_, {"graph"});
      if (token_ == Token::open) skip_list(1);
      if (!is_graph || source_.peek_past("#") != '[') continue;
      next_token();
      emit(read_graph());
      found = true;
    }
    if (!found) source_.fail_at(0, "there is no 'graph [ … ]'");
  }

 private:
  enum class Token : std::uint8_t { end, open, close, word, string };

  Token next_token() {
    base::TextInput& input = source_.text;
    const int first = source_.peek_past("#");
    if (first == base::TextInput::end) return token_ = Token::end;
    if (first == '[' || first == ']')
      return token_ = input.get() == '[' ? Token::open : Token::close;
    const bool quoted = first == '"';
    if (quoted) input.get();
    text_.clear();
    for (int c = input.peek(); c != base::TextInput::end; c = input.peek()) {
      if (quoted ? c == '"' : is_blank(c) || c == '[' || c == ']' || c == '"') break;
      if (text_.size() == base::max_line_bytes)
        source_.fail("a value is longer than a line may be");
      text_ += static_cast<char>(input.get());
    }
    if (quoted && input.get() != '"') source_.fail("a quote is never closed");
    return token_ = quoted ? Token::string : Token::word;
  }

  /// Reads a key and the first token of its value. False at the end of the list.
  bool next_key(std::string& key) {
    if (next_token() == Token::close) return false;
    if (token_ != Token::end) {
      if (token_ != Token::word || is_digit(text_[0])) source_.fail("expected a key");
      key = base::lower(text_);
      if (next_token() == Token::close) source_.fail("{} has no value", excerpt(key));
    }
    if (token_ == Token::end) source_.fail("a bracket is never closed; the file may be truncated");
    return true;
  }

  /// `place` takes the x, y and z within it, if it is not null.
  void skip_list(std::size_t depth, NodePosition* place = nullptr) {
    source_.check_nesting(depth);
    for (std::string key; next_key(key);) {
      if (token_ == Token::open) {
        skip_list(depth + 1, key == "center" ? place : nullptr);
      } else if (place != nullptr) {
        place->take(key, text_);
      }
    }
  }

  struct Item {
    std::array<std::string, 2> values;
    std::string weight;  ///< Several are joined, and so make no number.
    NodePosition place;
    NodePosition drawn;  ///< Its `graphics`, which count if it has no other position.
  };

  /// The values of two keys in a node or an edge, and its weight.
  Item read_item(std::string_view first, std::string_view second) {
    Item item;
    auto& values = item.values;
    for (std::string key; next_key(key);) {
      if (token_ == Token::open) {
        skip_list(3, key == "graphics" ? &item.drawn : position_key(key) ? &item.place : nullptr);
      } else if (key == "name" && second == "label") {  // As igraph has it.
        if (values[1].empty()) values[1] = unescape_gml(text_);
      } else if (key == first || key == second) {
        std::string& value = values[key == first ? 0 : 1];
        if (!value.empty() && key != "label") source_.fail("{} is given twice", excerpt(key));
        value = unescape_gml(text_);
      } else if (names_weight(key) || (key == "value" && first == "source")) {
        item.weight += text_ + ' ';
      } else {
        item.place.take(key, text_);
      }
    }
    return item;
  }

  Draft read_graph() {
    NodeLinkBuilder builder(source_);
    for (std::string key; next_key(key);) {
      const std::uint64_t line = source_.text.line_number();
      if (token_ != Token::open) {
        if (key == "directed") builder.draft.directed = text_ != "0";
        builder.add_attribute(key, unescape_gml(text_));
      } else if (key == "node") {
        const auto [values, weight, place, drawn] = read_item("id", "label");
        builder.add_node(values[0], values[1], weight, line, place.position() ? place : drawn);
      } else if (key == "edge") {
        const Item edge = read_item("source", "target");
        builder.add_link(edge.values[0], edge.values[1], line);
        builder.draft.dropped_weights += edge.weight.empty() ? 0 : 1;
      } else {
        skip_list(2);
      }
    }
    return builder.close();
  }

  Source& source_;
  Token token_ = Token::end;
  std::string text_;
};

}  // namespace

bool looks_like_gml(std::string_view head) {
  for (int lines = 0; lines < 50 && !head.empty(); ++lines) {
    if (is_one_of(head.substr(0, 5), {"graph"}) && base::trim(head.substr(5, 100)).starts_with('['))
      return true;
    take_line(head);
    while (!head.empty() && is_blank(head[0])) head.remove_prefix(1);
  }
  return false;
}

void read_gml(Source& source, const Emit& emit) { GmlParser(source).read(emit); }

}  // namespace misca::graph::formats
