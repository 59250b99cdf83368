// libFuzzer's entry to the graph and config readers; tools/fuzz builds and runs it. An input is
// three bytes of options and then a file. Reading may only succeed or throw InputError, and
// whatever it reads must survive being written and read again.

#include <array>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <iostream>
#include <set>
#include <sstream>

#include "base/ini.hpp"
#include "base/text.hpp"
#include "graph/formats/read.hpp"
#include "graph/formats/write.hpp"
#include "graph/formats/writers.hpp"
#include "misca/errors.hpp"

namespace {

using misca::graph::Instance;
using misca::graph::ReadOptions;

void require(bool holds, const std::string& what) {
  if (holds) return;
  std::cerr << misca::base::printable(what) << '\n';
  std::abort();
}

void check_consistency(const Instance& instance, bool weighted) {
  const std::size_t size = instance.graph.size();
  const std::set distinct(instance.labels.begin(), instance.labels.end());
  require(size > 0, "a graph without vertices");
  require(instance.labels.empty() || (instance.labels.size() == size && distinct.size() == size),
          "labels that do not tell the vertices apart");
  require(instance.positions.empty() || instance.positions.size() == size, "missing positions");
  require(instance.weights.size() == (weighted ? size : 0), "a wrong number of weights");
  for (const double weight : instance.weights)
    require(weight > 0 && std::isfinite(weight), "a weight that is no positive number");
}

void check_round_trip(const Instance& instance, std::uint8_t choice) {
  const auto names = misca::graph::output_format_names();
  const std::string& name = names[choice % names.size()];
  if (name == "coordinates" || name == "matrix" || instance.graph.size() > 100) return;
  const auto& format = misca::graph::choose_output_format("", name, 1);
  std::ostringstream file;
  misca::graph::formats::TextSink out(file, false);
  out.print("{}", format.opening);
  format.write(instance, out);
  out.print("{}", format.closing);
  out.flush();
  try {
    const ReadOptions options{.weights = format.keeps_weights && !instance.weights.empty()};
    misca::graph::read_graphs_in("copy", file.str(), options, [&](const Instance& copy) {
      require(copy.graph == instance.graph, "another graph came back from " + file.str());
      require(!options.weights || copy.weights == instance.weights,
              "other weights came back from " + file.str());
    });
  } catch (const misca::InputError& error) {
    require(false, error.what() + (" in " + file.str()));
  }
}

void check_config(const std::string& text) {
  const misca::base::IniRules rules{{"p", "graph", "max-steps"}, {"qca"}};
  std::vector<misca::base::IniEntry> entries;
  try {
    entries = misca::base::parse_ini(text, "config", rules);
  } catch (const misca::InputError&) {
    return;
  }
  for (const misca::base::IniEntry& entry : entries) {
    const std::string line = "p = " + misca::base::quote_for_ini(entry.value);
    require(misca::base::parse_ini(line, "copy", rules).at(0).value == entry.value,
            "another value came back from " + line);
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (size < 3) return -1;
  constexpr std::array extensions{"txt", "graph", "edgelist", "json",
                                  "g6",  "col",   "adjlist",  "mtx"};
  static const std::vector<std::string> formats = misca::graph::format_names();
  const std::string content(data + 3, data + size);
  check_config(content);

  // Low limits are met by small inputs, and keep a legal header from asking for gigabytes.
  ReadOptions options{.allow_truncated = (data[0] & 8) != 0,
                      .vertex_limit = 2000,
                      .edge_limit = 20000,
                      .weights = (data[0] & 32) != 0};
  if ((data[0] & 16) != 0) options.radius = 1.5;
  if (data[1] >= 'A') options.format = formats[(data[1] - 'A') % formats.size()];
  try {
    misca::graph::read_graphs_in(std::string("input.") + extensions[data[0] & 7], content, options,
                                 [&](const Instance& instance) {
                                   check_consistency(instance, options.weights);
                                   check_round_trip(instance, data[2]);
                                 });
  } catch (const misca::InputError& error) {
    require(*error.what() != '\0', "an error without a message");
  }
  return 0;
}
