#include "qca/cycle/best_angle.hpp"

#include <algorithm>
#include <boost/math/tools/minima.hpp>
#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>
#include <cstdint>
#include <iterator>
#include <limits>
#include <map>

namespace misca::qca {
namespace {

class AngleSearch {
 public:
  struct Trial {
    double cycles;  ///< Interpolated, so that they are smooth in θ. Infinite if it fails.
    double peak;
    bool decided;

    bool reaches() const { return std::isfinite(cycles); }
  };

  AngleSearch(const std::function<Outcome(double)>& run, double target)
      : run_(run), target_(target) {}

  const std::map<double, Trial>& trials() const { return trials_; }

  auto fastest() const {
    return std::ranges::min_element(trials_, {}, [](auto& entry) { return entry.second.cycles; });
  }

  auto largest() const {
    return std::find_if(trials_.rbegin(), trials_.rend(),
                        [](auto& entry) { return entry.second.reaches(); });
  }

  /// Below θ = 0.05 the cycles only grow like 1/θ², so the steps may be longer.
  void scan() {
    for (double theta = largest_searched_theta;; theta *= theta > 0.05 ? 0.9 : 0.7) {
      const Trial& trial = attempt(std::max(theta, smallest_searched_theta));
      if (theta <= smallest_searched_theta || trial.cycles == 0) return;
      if (trial.reaches() && trial.cycles > 1.2 * fastest()->second.cycles + 5) return;
    }
  }

  void refine_largest() {
    const auto reaching = largest();
    if (reaching == trials_.rbegin()) return;
    const auto margin = [&](double theta) {
      const Trial& trial = attempt(theta);
      return std::copysign(std::abs(trial.peak - target_) + 1e-15, trial.reaches() ? 1 : -1);
    };
    std::uintmax_t most_trials = 30;
    boost::math::tools::toms748_solve(margin, reaching->first, std::prev(reaching)->first,
                                      boost::math::tools::eps_tolerance<double>(18), most_trials);
  }

  void refine_fastest() {
    const auto best = fastest();
    if (best == trials_.end() || best->second.cycles == 0) return;
    const double low = (best == trials_.begin() ? best : std::prev(best))->first;
    const double high = (std::next(best) == trials_.end() ? best : std::next(best))->first;
    // The speed, unlike the cycles, stays finite where the target is missed.
    const auto slowness = [&](double theta) { return -1 / attempt(theta).cycles; };
    std::uintmax_t most_trials = 30;
    boost::math::tools::brent_find_minima(slowness, low, high, 12, most_trials);
  }

 private:
  const Trial& attempt(double theta) {
    if (const auto known = trials_.find(theta); known != trials_.end()) return known->second;
    const Outcome outcome = run_(theta);
    return trials_[theta] = {outcome.crossing.value_or(std::numeric_limits<double>::infinity()),
                             outcome.p_mis_peak.value_or(std::ranges::max(outcome.curve.p_mis)),
                             outcome.cycles_to_target || outcome.never_reaches_target};
  }

  const std::function<Outcome(double)>& run_;
  double target_;
  std::map<double, Trial> trials_;
};

}  // namespace

BestAngle find_best_angle(const std::function<Outcome(double)>& run, double target) {
  AngleSearch search(run, target);
  search.scan();
  BestAngle best;
  if (search.fastest()->second.reaches()) {
    search.refine_largest();
    search.refine_fastest();
    best.fastest = search.fastest()->first;
    best.largest = search.largest()->first;
  }
  for (const auto& [theta, trial] : search.trials()) {
    best.highest_peak = std::max(best.highest_peak, trial.peak);
    if (theta > best.largest.value_or(0) && !trial.decided) best.decided = false;
  }
  if (!best.decided) best.largest.reset();
  return best;
}

}  // namespace misca::qca
