#include "graph/formats/json_document.hpp"

#include <algorithm>
#include <iterator>
#include <unordered_set>
#include <utility>

#include "base/text.hpp"
#include "graph/formats/words.hpp"

namespace misca::graph::formats {
namespace {

constexpr std::uint64_t max_json_values = 50'000'000;

/// Feeds nlohmann's parser. Any two compare equal once the text has ended.
struct JsonCharacters {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = char;

  char operator*() const { return static_cast<char>(text->peek()); }
  JsonCharacters& operator++() {
    text->get();
    return *this;
  }
  bool operator==(const JsonCharacters& /*end*/) const {
    return text->peek() == base::TextInput::end;
  }

  base::TextInput* text;
};

/// Whether they differ only in letter case and underscores, as numNodes and num_nodes do.
bool is_spelling_of(std::string_view key, std::string_view name) {
  for (const char c : key) {
    if (c == '_') continue;
    if (name.starts_with('_')) name.remove_prefix(1);
    if (!is_one_of({&c, 1}, {name.substr(0, 1)})) return false;
    name.remove_prefix(1);
  }
  return name.empty();
}

class JsonTreeBuilder final : public Json::json_sax_t {
 public:
  JsonTreeBuilder(const Source& source, JsonDocument& document)
      : source_(source), document_(document) {}

  bool null() override { return add(nullptr); }
  bool boolean(bool value) override { return add(value); }
  bool number_integer(std::int64_t value) override { return add(value); }
  bool number_unsigned(std::uint64_t value) override { return add(value); }
  bool string(std::string& value) override { return add(std::move(value)); }
  bool binary(Json::binary_t& /*value*/) override { return false; }
  bool start_object(std::size_t /*size*/) override { return open(Json::object()); }
  bool start_array(std::size_t /*size*/) override { return open(Json::array()); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }

  bool number_float(double value, const std::string& text) override {
    // Ids past 64 bits would merge as doubles.
    return is_integer(text) ? add(text) : add(value);
  }

  bool key(std::string& name) override {
    OpenValue& object = open_.back();
    // The few keys of an edge are quicker to compare than to hash.
    constexpr std::size_t few = 8;
    const auto is_same = [&](const auto& member) { return member.first == name; };
    const auto first = object.members.begin();
    if (std::any_of(first, first + std::min(few, object.members.size()), is_same) ||
        (object.members.size() >= few && !object.later_keys.insert(name).second)) {
      source_.fail("the key {} is given twice", excerpt(name));
    }
    object.key = std::move(name);
    return true;
  }

  bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                   const Json::exception& error) override {
    // The library's own account starts with its error code and a place.
    std::string_view reason = error.what();
    if (const auto dash = reason.find(" - "); dash != std::string_view::npos)
      reason.remove_prefix(dash + 3);
    source_.fail("the JSON is malformed or truncated ({})", base::printable(reason.substr(0, 120)));
  }

 private:
  struct OpenValue {
    Json value;
    std::string key;
    std::vector<std::pair<std::string, Json>> members;
    std::unordered_set<std::string> later_keys;
    bool is_link_list = false;
    std::uint64_t values_before = 0;
    LinkList links;
    std::vector<std::uint64_t> lines;  ///< Of the elements that wait to become links.
  };

  bool open(Json value) {
    source_.check_nesting(open_.size() + 1);
    const bool links = value.is_array() && !open_.empty() &&
                       is_one_of(open_.back().key, {"links", "edges", "edgelist", "edge_list",
                                                    "edge_index", "edgeindex"});
    open_.push_back({.value = std::move(value), .is_link_list = links, .values_before = values_});
    return true;
  }

  bool close() {
    OpenValue closed = std::move(open_.back());
    open_.pop_back();
    if (closed.value.is_object()) {
      // Past the look-up that the map would make for each key.
      Json::object_t::Container& members = closed.value.get_ref<Json::object_t&>();
      members.reserve(closed.members.size());
      for (auto& [key, value] : closed.members)
        members.emplace_back(std::move(key), std::move(value));
    }
    if (!closed.is_link_list) return add(std::move(closed.value));
    close_links(closed, plain_name(open_.back().key) == "edgeindex");
    document_.link_lists.push_back(std::move(closed.links));
    return add(Json::binary({}, document_.link_lists.size() - 1));
  }

  void take_links(OpenValue& list) {
    for (std::size_t i = 0; i < list.value.size(); ++i)
      document_.add_link(unwrapped(list.value[i]), list.lines[i], list.links);
    source_.checked_edges(list.links.ends.size());
    list.value.clear();
    list.lines.clear();
    values_ = list.values_before;
  }

  /// The first two elements have waited, as they may be all the sources and all the targets.
  void close_links(OpenValue& list, bool is_edge_index) {
    const Json& rows = list.value;
    const bool may_be_columns = rows.size() == 2 && rows[0].is_array() && rows[1].is_array() &&
                                rows[0].size() == rows[1].size() &&
                                std::ranges::none_of(rows[0], &Json::is_object);
    if (!may_be_columns || !(is_edge_index || rows[0].size() > 3)) return take_links(list);
    list.links.mirrored = true;
    for (std::size_t i = 0; i < source_.checked_edges(rows[0].size()); ++i)
      document_.add_link(Json::array({rows[0][i], rows[1][i]}), list.lines[0], list.links);
  }

  bool add(Json value) {
    if (++values_ > max_json_values) {
      source_.fail("besides its edges, the JSON has more values than the limit of {}",
                   max_json_values);
    }
    if (open_.empty()) {
      document_.root = std::move(value);
    } else if (OpenValue& parent = open_.back(); parent.is_link_list) {
      parent.value.push_back(std::move(value));
      parent.lines.push_back(source_.text.line_number());
      if (parent.value.size() > 2 || !parent.links.ends.empty()) take_links(parent);
    } else if (parent.value.is_array()) {
      parent.value.push_back(std::move(value));
    } else {
      parent.members.emplace_back(parent.key, std::move(value));
    }
    return true;
  }

  const Source& source_;
  JsonDocument& document_;
  std::vector<OpenValue> open_;
  std::uint64_t values_ = 0;
};

}  // namespace

JsonDocument::JsonDocument(Source& source) : ends(source) {
  JsonTreeBuilder builder(source, *this);
  const JsonCharacters characters{&source.text};
  Json::sax_parse(characters, characters, &builder, Json::input_format_t::json, /*strict=*/false,
                  /*ignore_comments=*/true);
}

void JsonDocument::add_link(const Json& link, std::uint64_t line, LinkList& list) {
  // The two ends may stand in a list of their own, beside the edge's other attributes.
  const Json* source = find_member(link, {"source", "from", "src", "u"});
  const Json* listed = source != nullptr
                           ? nullptr
                           : find_member(link, {"ids", "nodes", "vertices", "ends", "endpoints",
                                                "qubits", "edge", "pair"});
  const Json& pair = listed != nullptr && listed->size() == 2 ? *listed : link;
  const bool is_pair = pair.is_array() && (pair.size() == 2 || pair.size() == 3 ||
                                           (pair.size() == 4 && pair[3].is_object()));
  const Json* from = is_pair ? &pair[0] : source;
  const Json* to = is_pair ? &pair[1] : find_member(link, {"target", "to", "dst", "v"});
  if (from == nullptr || to == nullptr) {
    if (!list.faulty_line) list.faulty_line = line;
    return;
  }
  const auto number_of = [&](const Json* end) {
    // d3 replaces the ends by the nodes themselves.
    if (const Json* id = find_member(*end, {"id", "index"})) end = id;
    list.only_numbers = list.only_numbers && end->is_number();
    const Vertex number = ends.add(label_text(end));
    lines.resize(ends.size(), line);
    return number;
  };
  const Vertex u = number_of(from);
  list.ends.emplace_back(u, number_of(to));
  const bool weighted = link.is_array() ? link.size() > 2 && !link[2].empty()
                                        : find_member(link, {"weight", "value"}) != nullptr;
  list.weights += weighted ? 1 : 0;
}

const Json* find_member(const Json& object, std::initializer_list<std::string_view> names) {
  if (!object.is_object()) return nullptr;
  for (const std::string_view name : names) {
    for (auto member = object.begin(); member != object.end(); ++member) {
      if (is_spelling_of(member.key(), name) && !member->is_null()) return &*member;
    }
  }
  return nullptr;
}

const Json& unwrapped(const Json& item) {
  const Json* data = find_member(item, {"data"});
  const bool wraps =
      data != nullptr && data->is_object() && find_member(item, {"id", "source"}) == nullptr;
  return wraps ? *data : item;
}

std::string label_text(const Json* id) {
  if (id == nullptr || id->is_null()) return {};
  if (id->is_string()) return id->get<std::string>();
  if (id->is_number_unsigned()) return std::to_string(id->get<std::uint64_t>());
  const auto whole = id->is_number_float() ? whole_number_text(id->get<double>()) : std::nullopt;
  return whole ? *whole : id->dump();
}

}  // namespace misca::graph::formats
