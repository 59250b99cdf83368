#include "rydberg/verify/detection.hpp"

#include "qca/operators/basis.hpp"

namespace misca::rydberg {

Detector::Detector(const Register& atoms, const Settings& settings)
    : size_(atoms.size()),
      false_positive_(settings.false_positive),
      false_negative_(settings.false_negative) {
  const qca::Basis basis(atoms.problem());
  for (const qca::SetIndex set : basis.best_sets()) {
    std::size_t& reading = best_readings_.emplace_back();
    for (const Vertex member : basis.members(set)) reading |= std::size_t{1} << member;
  }
  const ThreeLevelAtoms levels(atoms, settings);
  true_reading_.resize(levels.states());
  has_e_.resize(levels.states());
  for (AtomState state = 0; state < levels.states(); ++state) {
    for (Vertex v = 0; v < size_; ++v) {
      if (levels.level(state, v) != Level::r) true_reading_[state] |= std::size_t{1} << v;
      if (levels.level(state, v) == Level::e) has_e_[state] = true;
    }
  }
}

std::vector<double> Detector::read(std::span<const double> populations, bool counts_e) const {
  std::vector<double> chances(std::size_t{1} << size_);
  for (AtomState state = 0; state < populations.size(); ++state) {
    if (counts_e || !has_e_[state]) chances[true_reading_[state]] += populations[state];
  }
  for (std::size_t atom = 1; atom < chances.size(); atom *= 2) {
    for (std::size_t in_r = 0; in_r < chances.size(); ++in_r) {
      if ((in_r & atom) != 0) continue;
      const double to_r = false_positive_ * chances[in_r | atom] - false_negative_ * chances[in_r];
      chances[in_r] += to_r;
      chances[in_r | atom] -= to_r;
    }
  }
  return chances;
}

double Detector::p_mis(std::span<const double> populations) const {
  const std::vector<double> chances = read(populations, false);
  double sum = 0;
  for (const std::size_t reading : best_readings_) sum += chances[reading];
  return sum;
}

std::vector<Vertex> Detector::members_of(std::size_t reading) const {
  std::vector<Vertex> members;
  for (Vertex v = 0; v < size_; ++v) {
    if ((reading >> v & 1) != 0) members.push_back(v);
  }
  return members;
}

}  // namespace misca::rydberg
