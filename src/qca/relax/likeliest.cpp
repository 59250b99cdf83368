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

LikelySets LikeliestSets::gather(const SetNumbering& numbering, Vertex vertices,
                                 const hpc::Team& team) {
  const std::vector<base::Bytes> parts = team.gather(base::pack(entries_));
  entries_.clear();
  for (const base::Bytes& part : parts) {
    for (const Entry& entry : base::unpack<std::vector<Entry>>(part)) entries_.push_back(entry);
  }
  keep_wanted();

  LikelySets likeliest;
  for (const Entry& entry : entries_) {
    numbering.walk(entry.size, {entry.number, entry.number + 1},
                   [&](std::uint64_t, std::span<const Vertex> members, auto) {
                     likeliest.bits.push_back(bit_string(members, vertices));
                   });
    likeliest.probability.push_back(entry.probability);
  }
  return likeliest;
}

}  // namespace misca::qca::relax
