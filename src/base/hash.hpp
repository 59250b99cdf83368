#pragma once

#include <bit>
#include <concepts>
#include <cstdint>
#include <string_view>

// Seeds and stored fingerprints come from these functions, so their values must never change.
namespace misca::base {

/// One step of SplitMix64 from the sum of both words: every input bit reaches every output bit.
template <std::integral Integer>
constexpr std::uint64_t mix(std::uint64_t hash, Integer value) {
  std::uint64_t z = hash + 0x9e3779b97f4a7c15 * (static_cast<std::uint64_t>(value) + 1);
  z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
  z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
  return z ^ (z >> 31);
}

constexpr std::uint64_t mix(std::uint64_t hash, double value) {
  return mix(hash, std::bit_cast<std::uint64_t>(value));
}

constexpr std::uint64_t mix(std::uint64_t hash, std::string_view text) {
  for (const char c : text) hash = mix(hash, static_cast<unsigned char>(c));
  return mix(hash, text.size());
}

/// A hash of integers, reals and text in their order.
template <class... Values>
constexpr std::uint64_t hash_of(const Values&... values) {
  std::uint64_t hash = 0;
  ((hash = mix(hash, values)), ...);
  return hash;
}

}  // namespace misca::base
