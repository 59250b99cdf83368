#include "graph/formats/vertex_weights.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/text.hpp"
#include "graph/formats/words.hpp"

namespace misca::graph::formats {

void VertexWeights::add(const Source& source, Vertex place, std::string_view vertex,
                        std::string_view text, std::uint64_t line) {
  text = base::trim(text);
  count += text.empty() ? 0 : 1;
  if (!source.options.weights || fault) return;
  const auto refuse = [&](std::string_view why) {
    note_fault(line, fmt::format("vertex {} has {}", excerpt(vertex), why));
  };
  if (text.empty()) return refuse("no weight");
  const double value = parse_number(text).value_or(0);
  if (value <= 0)
    return refuse(fmt::format("the weight {}, which is no positive number", excerpt(text)));
  if (may_mark_thousands(text, thousands_mark)) {
    return refuse(
        fmt::format("the weight {}, where '{}' may mark decimals or thousands. Add a fourth "
                    "decimal, or leave the mark out",
                    excerpt(text), thousands_mark));
  }
  if (place >= values.size()) values.resize(place + 1);
  if (values[place] != 0 && values[place] != value) return refuse("two weights");
  values[place] = value;
}

void VertexWeights::note_fault(std::uint64_t line, std::string text) {
  if (!fault) fault = {line, std::move(text)};
}

std::optional<Warning> VertexWeights::move_into(Instance& instance) {
  if (count == 0) {
    return {{0,
             "--weights file finds no vertex weights. Those of edges do not count, and beside "
             "positions they need the name 'weight'"}};
  }
  values.resize(instance.graph.size());
  const auto missing = static_cast<Vertex>(std::ranges::find(values, 0.0) - values.begin());
  if (missing < values.size())
    note_fault(0, fmt::format("vertex {} has no weight", excerpt(instance.label(missing))));
  instance.weights = std::move(values);
  return fault;
}

bool may_mark_thousands(std::string_view number, char mark) {
  const std::size_t place = number.find(mark);
  return place <= 3 && place + 4 == number.size() && number[0] != '0' &&
         parse_count(number.substr(place + 1));
}

bool names_weight(std::string_view name) {
  std::string plain = plain_name(name.substr(0, name.find_first_of("([")));
  if (plain.ends_with('s')) plain.pop_back();
  return is_one_of(plain, {"weight", "nodeweight", "vertexweight", "atomweight", "siteweight"});
}

}  // namespace misca::graph::formats
