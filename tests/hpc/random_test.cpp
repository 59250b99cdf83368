#include "hpc/random.hpp"

#include <gtest/gtest.h>

namespace misca::hpc {
namespace {

TEST(Philox, GivesItsAuthorsTestVectors) {
  using Block = std::array<std::uint64_t, 4>;
  constexpr std::uint64_t ones = ~std::uint64_t{0};
  EXPECT_EQ(philox({}, {}), (Block{0x16554d9eca36314c, 0xdb20fe9d672d0fdc, 0xd7e772cee186176b,
                                   0x7e68b68aec7ba23b}));
  EXPECT_EQ(
      philox({ones, ones, ones, ones}, {ones, ones}),
      (Block{0x87b092c3013fe90b, 0x438c3c67be8d0224, 0x9cc7d7c69cd777b6, 0xa09caebf594f0ba0}));
  EXPECT_EQ(
      philox({0x243f6a8885a308d3, 0x13198a2e03707344, 0xa4093822299f31d0, 0x082efa98ec4e6c89},
             {0x452821e638d01377, 0xbe5466cf34e90c6c}),
      (Block{0xa528f45403e61d95, 0x38c72dbd566e9788, 0xa5a1610e72fd18b5, 0x57bd43b5e52b7fe6}));
}

TEST(RandomStream, IsThatOfRandom123WithTheCounterStartingAtOne) {
  const std::array<std::uint64_t, 6> expected{0x00d66d79661bc937, 0xe52b985c4847aadf,
                                              0x58af9c830b28ef27, 0xe59408a749720219,
                                              0x508ff768f7c40699, 0xd280fef2a53cedab};
  RandomStream stream(9, 4);
  for (const std::uint64_t bits : expected) EXPECT_EQ(stream.bits(), bits);
}

}  // namespace
}  // namespace misca::hpc
