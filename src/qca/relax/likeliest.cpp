#include "qca/relax/likeliest.hpp"

#include <algorithm>
#include <tuple>

#include "base/bytes.hpp"

namespace misca::qca::relax {

void LikeliestSets::offer(double probability, Vertex size, std::uint64_t number) {
  if (!(probability > 0)) return;
  entries_.push_back({probability, size, number});
  if (entries_.size() > 2 * wanted_) keep_wanted();
}

void LikeliestSets::keep_wanted() {
  std::sort(entries_.begin(), entries_.end(), [](const Entry& a, const Entry& b) {
    return std::tie(b.probability, b.size, a.number) < std::tie(a.probability, a.size, b.number);
  });
  if (entries_.size() > wanted_) entries_.resize(wanted_);
}

std::vector<Configuration> LikeliestSets::gather(const SetNumbering& numbering, Vertex vertices,
                                                 const hpc::Team& team) {
  const std::vector<base::Bytes> parts = team.gather(base::pack(entries_));
  entries_.clear();
  for (const base::Bytes& part : parts) {
    for (const Entry& entry : base::unpack<std::vector<Entry>>(part)) entries_.push_back(entry);
  }
  keep_wanted();

  std::vector<Configuration> likeliest;
  for (const Entry& entry : entries_) {
    std::string bits(vertices, '0');
    numbering.walk(entry.size, {entry.number, entry.number + 1},
                   [&](std::uint64_t, std::span<const Vertex> members, auto) {
                     for (const Vertex v : members) bits[v] = '1';
                   });
    likeliest.push_back({entry.probability, std::move(bits)});
  }
  return likeliest;
}

std::vector<Configuration> likeliest_product(const std::vector<Configuration>& whole,
                                             const std::vector<Configuration>& component,
                                             std::span<const Vertex> vertices,
                                             std::uint64_t wanted) {
  // At least (i + 1)(j + 1) pairs are as likely as pair (i, j).
  std::vector<std::tuple<double, std::size_t, std::size_t>> pairs;
  for (std::size_t i = 0; i < whole.size(); ++i) {
    for (std::size_t j = 0; j < component.size() && (i + 1) * (j + 1) <= wanted; ++j) {
      pairs.emplace_back(-whole[i].probability * component[j].probability, i, j);
    }
  }
  std::sort(pairs.begin(), pairs.end());
  if (pairs.size() > wanted) pairs.resize(wanted);

  std::vector<Configuration> product;
  for (const auto& [negated, i, j] : pairs) {
    std::string bits = whole[i].bits;
    for (std::size_t v = 0; v < vertices.size(); ++v) bits[vertices[v]] = component[j].bits[v];
    product.push_back({-negated, std::move(bits)});
  }
  return product;
}

}  // namespace misca::qca::relax
