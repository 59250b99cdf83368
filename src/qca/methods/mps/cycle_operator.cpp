#include "qca/methods/mps/cycle_operator.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace misca::qca::mps {

CycleOperator::CycleOperator(const Sites& sites, const Language& maximal, const Pulse& pulse,
                             bool measure, double cutoff, const tensor::Watch& watch)
    : sites_(sites),
      maximal_(maximal),
      watch_(watch),
      cutoff_(cutoff),
      independent_(independent_sets(sites)),
      elements_(pairs_of(maximal, maximal)),
      relax_(relaxation(fastest_rate(pulse.driver) * pulse.time)) {
  if (measure)
    relax_ = product(on_every_site(measurement, elements_, elements_), relax_, {}, watch_);
  set_pulse(pulse);
}

Train CycleOperator::relaxation(double angle) const {
  // A vertex that the drive empties, with the probability θ², frees at most its neighbours. So
  // giving each jump this weight lets the truncation drop what the drive seldom leaves behind.
  std::size_t degree = 2;
  for (const auto& neighbours : sites_.neighbours) degree = std::max(degree, neighbours.size());
  const double weight = std::pow(std::clamp(angle, 0.01, 1.0), 2.0 / degree);

  const Language pairs = pairs_of(independent_, independent_);
  const auto per_vertex = [&](Train& op, const Language& out, double factor) {
    weigh(op, [&](std::size_t site, const tensor::Block& block) {
      const int gained = std::popcount(out.arcs[site][block.out].letter) -
                         std::popcount(pairs.arcs[site][block.in].letter);
      return std::pow(factor, gained / 2.0);
    });
  };
  const Terms terms = dissipation_terms(sites_, Holds::elements, false);
  Train generator = operator_of(terms, pairs);
  per_vertex(generator, pairs, weight);
  const double time = std::log(10 / cutoff_);  // What ends on maximal sets does so at a rate ≥ 1.
  generator.log_scale += std::log(time);
  const Train limit = exponential(compressed(std::move(generator), {}), identity_on(pairs),
                                  time * sites_.size() * 2, cutoff_, watch_);

  // Squaring amplifies the rounding of what is steady. So that part is replaced by its exact value.
  const Train keep = identity_between(elements_, pairs);
  const Train settle = product(keep, limit, {cutoff_ / 10}, watch_);
  const Train steady = product(product(settle, identity_between(pairs, elements_), {}), keep, {});
  Train relax = compressed(sum(sum(settle, -1, steady), 1, keep), {cutoff_ / 10});
  per_vertex(relax, elements_, 1 / weight);
  return compressed(std::move(relax), {});
}

void CycleOperator::set_pulse(const Pulse& pulse) {
  if (!on_ket_.sites.empty() && pulse == pulse_) return;
  Terms terms = drive_terms(sites_, pulse.driver);
  for (tensor::Term& term : terms) term.coefficient *= pulse.time;
  Train drive = identity_between(independent_, maximal_);
  if (const double bound = norm_bound(terms); bound > 0) {
    const Train whole = exponential(operator_of(terms, independent_), identity_on(independent_),
                                    bound, cutoff_ / 10, watch_);
    drive = product(whole, drive, {cutoff_ / 10}, watch_);
  }
  on_bra_ = on_second(maximal_, drive, independent_, maximal_);
  on_ket_ = on_first(drive, independent_);
  pulse_ = pulse;
  whole_.reset();
}

std::pair<Train, int> CycleOperator::apply(const Train& state,
                                           tensor::Truncation truncation) const {
  Train next = state;
  int bond = 0;
  for (const Train* factor : {&on_bra_, &on_ket_, &relax_}) {
    next = product(*factor, next, truncation, watch_);
    bond = std::max(bond, next.largest_bond());
  }
  return {completed(next, elements_), bond};
}

const Train& CycleOperator::whole() {
  if (!whole_) {
    whole_ = product(product(relax_, on_ket_, {cutoff_}, watch_), on_bra_, {cutoff_}, watch_);
    spread_scale(*whole_);
  }
  return *whole_;
}

}  // namespace misca::qca::mps
