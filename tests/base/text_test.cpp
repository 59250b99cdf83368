#include "base/text.hpp"

#include <gtest/gtest.h>

#include "base/bytes.hpp"
#include "base/hash.hpp"

namespace misca::base {
namespace {

TEST(Printable, KeepsLanguagesAndEscapesControls) {
  EXPECT_EQ(printable("Forlì 東京 🙂"), "Forlì 東京 🙂");
  EXPECT_EQ(printable("a\x1b[2J\n"), "a\\x1b[2J\\x0a");
  EXPECT_EQ(printable("\xc2\x9b"), "\\xc2\\x9b");  // The one-character form of ESC [.
  EXPECT_EQ(printable("\xe9t\xe2\x82"), "\\xe9t\\xe2\\x82");
}

TEST(ParseReal, TakesOnlyAWholeFiniteNumber) {
  EXPECT_EQ(parse_real("+1e6"), 1e6);
  for (const char* bad : {"", "nan", "inf", "1e999", "1x", "+-1", "0,5"}) {
    EXPECT_FALSE(parse_real(bad)) << bad;
  }
}

TEST(DidYouMean, OffersOnlyWhatIsNear) {
  const std::vector<std::string> names{"runs", "theta", "instances"};
  EXPECT_EQ(did_you_mean("thtea", names, "--"), " (did you mean --theta?)");
  EXPECT_EQ(did_you_mean("inst", names), " (did you mean instances?)");
  EXPECT_EQ(did_you_mean("colour", names), "");
}

TEST(Hash, IsSplitMix64) { EXPECT_EQ(hash_of(0), 0xe220a8397b1dcdafU); }

TEST(Bytes, RoundTripAndRefuseEveryTruncation) {
  using Value = std::tuple<int, std::vector<std::variant<double, std::string>>, std::vector<short>>;
  const Value value{7, {0.5, "text"}, {1, 2, 3}};
  const Bytes bytes = pack(value);
  EXPECT_EQ(unpack<Value>(bytes), value);
  for (std::size_t size = 0; size < bytes.size(); ++size) {
    EXPECT_THROW(unpack<Value>(bytes.substr(0, size)), std::runtime_error);
  }
}

}  // namespace
}  // namespace misca::base
