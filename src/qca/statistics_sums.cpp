#include "qca/statistics_sums.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include "base/hash.hpp"
#include "hpc/random.hpp"
#include "qca/protocol.hpp"

namespace misca::qca {
namespace {

template <class T>
void add_elements(std::vector<T>& sums, const std::vector<T>& terms) {
  sums.resize(std::max(sums.size(), terms.size()));
  std::ranges::transform(terms, sums, sums.begin(), std::plus());
}

void drop_trailing_zeros(std::vector<double>& values) {
  while (!values.empty() && values.back() == 0) values.pop_back();
}

/// By this time clicks of total rate 1 have given enough shots, but for a chance under 10⁻²⁰.
double last_click(std::uint64_t shots) {
  const auto count = static_cast<double>(shots);
  return count + 10 * std::sqrt(count) + 50;
}

Shots in_falling_order(std::vector<std::pair<std::string, std::int64_t>> counted) {
  std::ranges::sort(counted, [](const auto& a, const auto& b) {
    return std::tie(b.second, a.first) < std::tie(a.second, b.first);
  });
  Shots shots;
  for (auto& [bits, count] : counted) {
    if (count == 0) break;
    shots.bits.push_back(std::move(bits));
    shots.counts.push_back(count);
  }
  return shots;
}

Shots earliest_clicks(const std::vector<base::Bytes>& of_ranks, std::uint64_t shots) {
  std::vector<std::pair<std::string, std::int64_t>> counted;
  std::vector<std::pair<double, std::size_t>> clicks;
  for (const base::Bytes& bytes : of_ranks) {
    for (auto& [bits, times] :
         base::unpack<std::vector<std::pair<std::string, std::vector<double>>>>(bytes)) {
      for (const double time : times) clicks.emplace_back(time, counted.size());
      counted.emplace_back(std::move(bits), 0);
    }
  }
  if (clicks.size() < shots) throw std::logic_error("the populations do not sum to 1");
  std::ranges::nth_element(clicks, clicks.begin() + static_cast<std::ptrdiff_t>(shots - 1));
  for (std::size_t i = 0; i < shots; ++i) ++counted[clicks[i].second].second;
  return in_falling_order(std::move(counted));
}

}  // namespace

std::optional<double> Statistics::coherence() const {
  if (!purity || !diagonal_purity) return std::nullopt;
  return std::max(0.0, *purity - *diagonal_purity);
}

PopulationSums::PopulationSums(Vertex vertices, const Readout& readout) : readout_(readout) {
  sums_.densities.resize(vertices);
  sums_.sizes.resize(vertices + 1);
  if (readout.correlations) sums_.correlations.resize(std::size_t{vertices} * vertices);
  sums_.diagonal_purity = 0;
}

void PopulationSums::add(std::span<const Vertex> occupied, double probability) {
  if (!(probability > 0)) return;
  const std::size_t vertices = sums_.densities.size();
  sums_.sizes[occupied.size()] += probability;
  sums_.diagonal_purity = sums_.diagonal_purity.value_or(0) + probability * probability;
  for (const Vertex v : occupied) sums_.densities[v] += probability;
  if (readout_.correlations) {
    for (const Vertex u : occupied) {
      for (const Vertex v : occupied) sums_.correlations[u * vertices + v] += probability;
    }
  }
  if (readout_.shots == 0) return;

  std::uint64_t stream = 0;
  for (const Vertex v : occupied) stream = base::mix(stream, v);
  hpc::RandomStream random(readout_.seed, stream);
  const double end = last_click(readout_.shots);
  std::vector<double> times;
  double time = random.exponential() / probability;
  while (time < end) {
    times.push_back(time);
    time += random.exponential() / probability;
  }
  if (!times.empty()) clicks_.emplace_back(bit_string(occupied, vertices), std::move(times));
}

void PopulationSums::merge(const PopulationSums& other) {
  add_elements(sums_.densities, other.sums_.densities);
  add_elements(sums_.correlations, other.sums_.correlations);
  add_elements(sums_.sizes, other.sums_.sizes);
  sums_.diagonal_purity =
      sums_.diagonal_purity.value_or(0) + other.sums_.diagonal_purity.value_or(0);
  clicks_.insert(clicks_.end(), other.clicks_.begin(), other.clicks_.end());
}

Statistics PopulationSums::finish(const hpc::Team& team) const {
  Statistics statistics = sums_;
  for (auto* values : {&statistics.densities, &statistics.correlations, &statistics.sizes}) {
    team.sum(*values);
    for (double& value : *values) value = std::min(value, 1.0);
  }
  drop_trailing_zeros(statistics.sizes);
  statistics.diagonal_purity = std::min(team.sum(sums_.diagonal_purity.value_or(0)), 1.0);
  if (readout_.shots > 0)
    statistics.shots = earliest_clicks(team.gather(base::pack(clicks_)), readout_.shots);
  return statistics;
}

SampleCounts::SampleCounts(Vertex vertices, const Readout& readout)
    : wanted_shots_(readout.shots),
      vertices_(vertices),
      pairs_(readout.correlations ? std::size_t{vertices} * vertices : 0) {}

void SampleCounts::add(std::uint64_t run, std::span<const Vertex> occupied) {
  sizes_.resize(std::max(sizes_.size(), occupied.size() + 1));
  ++sizes_[occupied.size()];
  for (const Vertex v : occupied) ++vertices_[v];
  if (!pairs_.empty()) {
    for (const Vertex u : occupied) {
      for (const Vertex v : occupied) ++pairs_[u * vertices_.size() + v];
    }
  }
  if (run < wanted_shots_) shots_.push_back(bit_string(occupied, vertices_.size()));
}

void SampleCounts::merge(const SampleCounts& other) {
  add_elements(vertices_, other.vertices_);
  add_elements(pairs_, other.pairs_);
  add_elements(sizes_, other.sizes_);
  shots_.insert(shots_.end(), other.shots_.begin(), other.shots_.end());
}

Statistics SampleCounts::finish() const {
  const std::uint64_t runs = std::accumulate(sizes_.begin(), sizes_.end(), std::uint64_t{0});
  if (runs == 0) return {};
  const auto shares = [&](const std::vector<std::uint64_t>& counts) {
    std::vector<double> values(counts.begin(), counts.end());
    for (double& value : values) value /= static_cast<double>(runs);
    return values;
  };
  return {.densities = shares(vertices_),
          .correlations = shares(pairs_),
          .sizes = shares(sizes_),
          .samples = runs,
          .shots = count_shots(shots_)};
}

ProductStatistics::ProductStatistics(std::string background, const Readout& readout)
    : background_(std::move(background)),
      readout_(readout),
      product_{.sizes = {1}, .purity = 1, .diagonal_purity = 1},
      factor_of_(background_.size()),
      shots_(readout.shots, background_) {
  for (const char bit : background_) product_.densities.push_back(bit == '1' ? 1 : 0);
  if (readout.correlations) product_.correlations.resize(background_.size() * background_.size());
}

Readout ProductStatistics::next_readout(std::size_t copies) const {
  return {readout_.shots * copies, readout_.correlations, base::mix(readout_.seed, factors_)};
}

void ProductStatistics::multiply(const Statistics& factor,
                                 std::span<const std::vector<Vertex>> copies) {
  for (const std::vector<Vertex>& vertices : copies) multiply_copy(factor, vertices);
  multiply_shots(factor.shots, copies);
}

void ProductStatistics::multiply_copy(const Statistics& factor, std::span<const Vertex> vertices) {
  ++factors_;
  const auto times = [](std::optional<double> a, std::optional<double> b) {
    return a && b ? std::optional(*a * *b) : std::nullopt;
  };
  product_.purity = times(product_.purity, factor.purity);
  product_.diagonal_purity = times(product_.diagonal_purity, factor.diagonal_purity);
  product_.samples = std::max(product_.samples, factor.samples);
  if (factor.densities.empty()) product_.densities.clear();
  if (factor.correlations.empty() || product_.densities.empty()) product_.correlations.clear();
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    factor_of_[vertices[i]] = factors_;
    if (!product_.densities.empty()) product_.densities[vertices[i]] = factor.densities[i];
    for (std::size_t j = 0; !product_.correlations.empty() && j < vertices.size(); ++j) {
      product_.correlations[vertices[i] * background_.size() + vertices[j]] =
          factor.correlations[i * vertices.size() + j];
    }
  }
  multiply_sizes(factor.sizes);
}

// Without its far tails the distribution of many components stays about √N wide.
void ProductStatistics::multiply_sizes(std::span<const double> sizes) {
  if (sizes.empty() || product_.sizes.empty()) return product_.sizes.clear();
  std::vector<double> joint(product_.sizes.size() + sizes.size() - 1);
  for (std::size_t k = 0; k < sizes.size(); ++k) {
    for (std::size_t i = 0; sizes[k] > 0 && i < product_.sizes.size(); ++i)
      joint[i + k] += product_.sizes[i] * sizes[k];
  }
  const auto matters = [](double probability) { return probability > 1e-100; };
  while (!joint.empty() && !matters(joint.back())) joint.pop_back();
  const auto first = std::ranges::find_if(joint, matters);
  smallest_size_ += first - joint.begin();
  product_.sizes.assign(first, joint.end());
}

// Independent shots of the factor, in a random order, go with those so far.
void ProductStatistics::multiply_shots(const Shots& shots,
                                       std::span<const std::vector<Vertex>> copies) {
  if (shots.bits.empty()) return shots_.clear();
  std::vector<std::size_t> order;
  for (std::size_t k = 0; k < shots.bits.size(); ++k) order.insert(order.end(), shots.counts[k], k);
  hpc::RandomStream random(readout_.seed, factors_);
  std::size_t dealt = 0;
  for (const std::vector<Vertex>& vertices : copies) {
    for (std::string& shot : shots_) {
      std::swap(order.at(dealt), order[dealt + random.below(order.size() - dealt)]);
      const std::string& bits = shots.bits[order[dealt++]];
      for (std::size_t i = 0; i < vertices.size(); ++i) shot[vertices[i]] = bits[i];
    }
  }
}

Statistics ProductStatistics::finish() && {
  const std::size_t size = background_.size();
  for (std::size_t u = 0; u < size; ++u) {
    if (factor_of_[u] == 0 && background_[u] == '1') ++smallest_size_;
    for (std::size_t v = 0; !product_.correlations.empty() && v < size; ++v) {
      if (factor_of_[u] == 0 || factor_of_[u] != factor_of_[v])
        product_.correlations[u * size + v] = product_.densities[u] * product_.densities[v];
    }
  }
  if (!product_.sizes.empty()) product_.sizes.insert(product_.sizes.begin(), smallest_size_, 0);
  product_.shots = count_shots(std::move(shots_));
  return std::move(product_);
}

Shots count_shots(std::vector<std::string> configurations) {
  std::ranges::sort(configurations);
  std::vector<std::pair<std::string, std::int64_t>> counted;
  for (std::string& bits : configurations) {
    if (counted.empty() || counted.back().first != bits) counted.emplace_back(std::move(bits), 0);
    ++counted.back().second;
  }
  return in_falling_order(std::move(counted));
}

Means means_of(const problem::Problem& problem, std::span<const double> densities) {
  Means means{};
  for (Vertex v = 0; v < problem.size(); ++v)
    means.add(values_of({1, problem.weight(v)}), densities[v]);
  return means;
}

}  // namespace misca::qca
