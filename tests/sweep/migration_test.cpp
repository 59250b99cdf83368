#include "sweep/migration.hpp"

#include <gtest/gtest.h>

#include "sweep/values.hpp"

namespace misca::sweep {
namespace {

using store::Kind;

Command later_command() {
  return {.options = {{.name = "p", .fallback = "0.9"},
                      {.name = "cutoff", .fallback = "1e-3"},
                      {.name = "classical", .type = Type::flag},
                      {.name = "method",
                       .type = Type::choice,
                       .fallback = "new",
                       .words = {"new", "old"},
                       .former = "old"}},
          .upgrade = [](store::Row& row) { row.set("twice", 2 * row.number("p").value_or(0)); }};
}

store::Header header_of(const std::vector<std::pair<std::string, std::string>>& values) {
  const std::vector<Option> options = later_command().options;
  store::Header header;
  for (const auto& [name, text] : values) {
    const Option& option = options[store::position_of(name, options)];
    header.inputs.push_back({"--" + name, text, digest_of(parse_values(option, text))});
  }
  return header;
}

TEST(Migration, AnOldRunHadWhatItsVersionDid) {
  const store::Header old = with_later_options(later_command(), header_of({{"p", "0.5"}}));
  const auto difference = [&](const char* p, const char* cutoff, const char* method) {
    return plan_difference(header_of({{"p", p}, {"cutoff", cutoff}, {"method", method}}), old);
  };
  EXPECT_EQ(difference("0.5", "0.001", "old"), std::nullopt);
  EXPECT_EQ(difference("0.9", "0.001", "old"), "--p is 0.9, but was 0.5");
  EXPECT_EQ(difference("0.5", "0.002", "old"), "--cutoff is 0.002, but was 1e-3");
  EXPECT_EQ(difference("0.5", "0.001", "new"), "--method is new, but was old");
}

TEST(Migration, AnOldRowKeepsItsValuesAndInventsNone) {
  const store::Schema before{{{"p"}}, {{"curve"}}};
  const store::Schema now{
      {{"cutoff"}, {"classical", Kind::count}, {"method", Kind::text}, {"p"}, {"twice"}},
      {{"error"}, {"curve"}}};
  EXPECT_TRUE(covers(now, before));
  EXPECT_FALSE(covers(before, now));

  store::Row old(before);
  old.set("p", 0.25);
  old.set_series("curve", std::vector{1.0, 2.0});
  const store::Row row = migrated(later_command(), old, now);
  EXPECT_EQ(row.cells, (std::vector<store::Cell>{{}, std::int64_t{0}, "old", 0.25, 0.5}));
  EXPECT_EQ(row.arrays, (std::vector<store::Array>{std::vector<double>(), old.arrays[0]}));
}

}  // namespace
}  // namespace misca::sweep
