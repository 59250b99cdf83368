#pragma once

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include "graph/formats/read.hpp"
#include "misca/errors.hpp"

namespace misca::graph::reading {

/// A file, and what must come of reading it.
struct Case {
  std::string text;

  /// The graph as describe() gives it, or "!" and a part of the error.
  std::string outcome;
  std::string warning;  ///< A part of the warnings, or "none".
  std::string name = "g.txt";
  ReadOptions options;
};

/// "a b c: a-b b-c" has the labels in their order, then the edges. A weight follows its
/// label, as in a=2.5.
inline std::string describe(const Instance& instance) {
  std::string text;
  for (Vertex v = 0; v < instance.graph.size(); ++v) {
    text += (v == 0 ? "" : " ") + instance.label(v);
    if (!instance.weights.empty()) text += fmt::format("={}", instance.weights.at(v));
  }
  text += ':';
  for (const auto& [u, v] : instance.graph.edges())
    text += ' ' + instance.label(u) + '-' + instance.label(v);
  return text;
}

inline std::vector<Instance> read_all(const std::string& text, const ReadOptions& options = {},
                                      const std::string& name = "g.txt") {
  std::vector<Instance> graphs;
  read_graphs_in(name, text, options, [&](Instance graph) { graphs.push_back(std::move(graph)); });
  return graphs;
}

inline void check(const Case& test) {
  SCOPED_TRACE(test.name + ":\n" + test.text.substr(0, 300));
  ReadOptions options = test.options;
  std::string warnings;
  options.warn = [&](const std::string& warning) { warnings += warning + '\n'; };
  std::string outcome;
  try {
    for (const Instance& graph : read_all(test.text, options, test.name)) {
      outcome += (outcome.empty() ? "" : " | ") + describe(graph);
    }
  } catch (const InputError& error) {
    outcome = std::string("!") + error.what();
    EXPECT_TRUE(outcome.starts_with('!' + test.name) || !options.format.empty()) << outcome;
  }
  if (test.outcome.starts_with('!') && outcome.starts_with('!')) {
    EXPECT_NE(outcome.find(test.outcome.substr(1)), std::string::npos) << outcome;
  } else {
    EXPECT_EQ(outcome, test.outcome);
  }
  EXPECT_TRUE(test.warning == "none" ? warnings.empty()
                                     : warnings.find(test.warning) != std::string::npos)
      << warnings;
}

inline void check_all(std::initializer_list<Case> cases) {
  for (const Case& test : cases) check(test);
}

}  // namespace misca::graph::reading
