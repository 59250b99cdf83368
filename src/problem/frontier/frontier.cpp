#include "problem/frontier/frontier.hpp"

#include <algorithm>
#include <bit>

namespace misca::problem {
namespace {

constexpr Vertex no_bit = -1;
constexpr std::uint32_t no_state = -1;

double steps_per_state(std::size_t words, double value_bytes) {
  return 10 + 2.0 * words + value_bytes / 16;
}

}  // namespace

Frontier::Frontier(const Graph& graph, std::span<const Vertex> order, double value_bytes,
                   Effort& effort)
    : graph_(graph),
      order_(order),
      effort_(effort),
      value_bytes_(value_bytes),
      place_(graph.size()),
      bit_(graph.size(), no_bit),
      plateau_(graph.size()) {
  for (Vertex i = 0; i < graph.size(); ++i) place_[order[i]] = i;
  assign_bits();
  keys_.assign(words_, 0);
}

void Frontier::assign_bits() {
  std::vector<Vertex> spare;
  Vertex bits = 0;
  const auto assign = [&](Vertex v) {
    if (bit_[v] != no_bit) return;
    if (spare.empty()) spare.push_back(bits++);
    bit_[v] = spare.back();
    spare.pop_back();
  };
  std::vector<Vertex> widths;
  for (const Vertex v : order_) {
    assign(v);
    spare.push_back(bit_[v]);
    for (const Vertex u : graph_.neighbours(v)) assign(u);
    widths.push_back(bits - spare.size());
  }
  words_ = bits / 64 + 1;
  for (Vertex i = graph_.size(); i-- > 0;) {
    Vertex end = i + 1;
    while (end < graph_.size() && widths[end] >= widths[i]) end += plateau_[end];
    plateau_[i] = end - i;
  }
}

// While the cut gets no narrower, the states hardly get fewer. So a hopeless graph is given up
// after a small part of the effort.
bool Frontier::affordable() const {
  const double count = states();
  const double bytes = kept_bytes_ + count * (48 + 32.0 * words_ + 3 * value_bytes_);
  return count < 1e9 && bytes <= effort_.context().memory &&
         count * steps_per_state(words_, value_bytes_) * (1 + (plateau_[decided_] - 1) / 2.0) <
             effort_.left();
}

/// Drops the last key again if a state has it already.
std::uint32_t Frontier::number_of_last_key() {
  const std::uint64_t* key = &keys_[keys_.size() - words_];
  std::uint64_t hash = 0;
  for (std::size_t w = 0; w < words_; ++w)
    hash = (std::rotl(hash, 29) ^ key[w] ^ key[w] >> 31) * 0x9e3779b97f4a7c15;
  const std::size_t mask = table_.size() - 1;
  for (std::size_t slot = hash >> std::countl_zero(mask);; slot = (slot + 1) & mask) {
    if (table_[slot] == no_state) return table_[slot] = states() - 1;
    const std::uint64_t* other = &keys_[table_[slot] * words_];
    if (key[0] != other[0] || !std::equal(key + 1, key + words_, other + 1)) continue;
    keys_.resize(keys_.size() - words_);
    return table_[slot];
  }
}

bool Frontier::advance() {
  if (finished() || !affordable()) return false;
  const Vertex v = order_[decided_++];
  const std::size_t own_word = bit_[v] / 64;
  const std::uint64_t own_bit = std::uint64_t{1} << bit_[v] % 64;
  std::vector<std::uint64_t> later(words_);
  for (const Vertex u : graph_.neighbours(v)) {
    if (place_[u] >= decided_) later[bit_[u] / 64] |= std::uint64_t{1} << bit_[u] % 64;
  }

  moves_.resize(states());
  table_.assign(std::bit_ceil(3 * moves_.size()), no_state);
  old_keys_.swap(keys_);
  keys_.clear();
  const auto steps = static_cast<std::uint64_t>(steps_per_state(words_, value_bytes_));
  for (std::size_t state = 0; state < moves_.size(); ++state) {
    std::uint64_t* key = &old_keys_[state * words_];
    const bool is_free = (key[own_word] & own_bit) == 0;
    key[own_word] &= ~own_bit;
    for (std::size_t w = 0; w < words_; ++w) keys_.push_back(key[w]);
    moves_[state] = {number_of_last_key(), blocked};
    effort_.spend(steps);
    if (!is_free) continue;
    for (std::size_t w = 0; w < words_; ++w) keys_.push_back(key[w] | later[w]);
    moves_[state].with = number_of_last_key();
  }
  if (wide()) effort_.context().progress(1.0 * decided_ / order_.size(), "frontier of the sets");
  return true;
}

}  // namespace misca::problem
