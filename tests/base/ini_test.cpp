#include "base/ini.hpp"

#include <gtest/gtest.h>

#include "misca/errors.hpp"

namespace misca::base {
namespace {

std::vector<IniEntry> entries_in(std::string_view text) {
  return parse_ini(text, "file", {.keys = {"max-rabi", "max"}});
}

TEST(Ini, ReadsAKeyHoweverItIsSpelt) {
  for (const char* text : {"max_rabi = 5", "Max Rabi=5 ; MHz", "max rabi: 5", "max rabi 5",
                           "--max-rabi\t'5'", "My device\n[lab]\nMAX-RABI: \"5\" # MHz"}) {
    const std::vector<IniEntry> entries = entries_in(text);
    ASSERT_EQ(entries.size(), 1U) << text;
    EXPECT_EQ(entries[0].key + '=' + entries[0].value, "max-rabi=5") << text;
  }
}

TEST(Ini, ReadsBackWhatItQuotes) {
  for (const std::string value : {"0.5,0.6", "a #b ;c", "say \"so\"", " 'x' ", "g6:E?`w", "a=b"}) {
    const auto entries = parse_ini("key = " + quote_for_ini(value) + " ; why", "f", {{"key"}});
    ASSERT_EQ(entries.size(), 1U);
    EXPECT_EQ(entries[0].value, value);
  }
}

TEST(Ini, SkipsNoNumberInSilence) { EXPECT_THROW(entries_in("highest rabi: 5 MHz"), InputError); }

}  // namespace
}  // namespace misca::base
