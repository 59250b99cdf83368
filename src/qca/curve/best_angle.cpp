#include "qca/curve/best_angle.hpp"

#include <algorithm>
#include <boost/math/tools/minima.hpp>
#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>
#include <iterator>
#include <limits>
#include <map>

#include "hpc/checkpoint.hpp"
#include "qca/saving_on_stop.hpp"

namespace misca::qca {
namespace {

class AngleSearch {
 public:
  struct Trial {
    double cycles;  ///< Interpolated, so that they are smooth in θ. Infinite if it fails.
    double peak;
    bool settled;
    bool outlasts_precision;

    auto fields() { return std::tie(cycles, peak, settled, outlasts_precision); }
    bool reaches() const { return std::isfinite(cycles); }
  };

  AngleSearch(const std::function<Outcome(double)>& run, double target, const hpc::Context& context)
      : run_(run), target_(target), checkpoint_(context, "angles") {
    checkpoint_.restore(history_);
  }

  const std::map<double, Trial>& trials() const { return trials_; }

  auto fastest() const {
    return std::ranges::min_element(trials_, {}, [](auto& entry) { return entry.second.cycles; });
  }

  auto largest() const {
    return std::find_if(trials_.rbegin(), trials_.rend(),
                        [](auto& entry) { return entry.second.reaches(); });
  }

  /// The steps are 10%, and longer where little can hide between them: far below the target, and
  /// at small angles, where the cycles only grow like 1/θ².
  void scan(double largest_theta) {
    constexpr double small_theta = 0.05;
    for (double theta = largest_theta;;) {
      const Trial& trial = attempt(theta);
      if (theta == smallest_searched_theta || trial.cycles == 0) return;
      if (trial.reaches() && trial.cycles > 1.2 * fastest()->second.cycles + 5) return;
      // A smaller angle would only slow further the mode that could not be followed.
      if (theta < small_theta && !trial.reaches() && !trial.settled) return;
      const double step = theta < small_theta ? 0.7 : trial.peak < target_ / 2 ? 0.8 : 0.9;
      theta = std::max(theta * step, smallest_searched_theta);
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
    // A resumed search asks for the same angles in the same order.
    if (trials_.size() == history_.size()) run_trial(theta);
    const Trial& trial = history_[trials_.size()];
    return trials_[theta] = trial;
  }

  void run_trial(double theta) {
    const auto save = [&] { checkpoint_.offer(history_); };
    Outcome outcome;
    saving_on_stop([&] { outcome = run_(theta); }, save);
    history_.push_back({outcome.crossing.value_or(std::numeric_limits<double>::infinity()),
                        outcome.p_mis_peak.value_or(std::ranges::max(outcome.curve.p_mis)),
                        outcome.p_mis_peak.has_value(), outcome.outlasts_precision});
    save();
  }

  const std::function<Outcome(double)>& run_;
  double target_;
  hpc::Checkpoint checkpoint_;
  std::vector<Trial> history_;
  std::map<double, Trial> trials_;
};

/// The search ends so near the edge that a finer model might put its last angle on the other side.
double safely_below(double edge) {
  const double scale = std::pow(10.0, 4 - std::floor(std::log10(edge)));
  return std::floor(edge * scale) / scale;
}

}  // namespace

BestAngle find_best_angle(const std::function<Outcome(double)>& run, double target,
                          const hpc::Context& context, double largest_theta) {
  AngleSearch search(run, target, context);
  search.scan(largest_theta);
  BestAngle best{.largest_tried = largest_theta,
                 .starts_above = search.fastest()->second.cycles == 0};
  if (search.fastest()->second.reaches()) {
    search.refine_largest();
    search.refine_fastest();
    best.fastest = search.fastest()->first;
    const double edge = search.largest()->first;
    best.largest =
        edge == largest_theta ? edge : std::max(safely_below(edge), search.fastest()->first);
  }
  for (const auto& [theta, trial] : search.trials()) {
    best.highest_peak = std::max(best.highest_peak, trial.peak);
    if (theta <= best.largest.value_or(0) || trial.reaches() || trial.settled) continue;
    best.undecided.push_back(theta);
    best.ran_out_of_room = best.ran_out_of_room || !trial.outlasts_precision;
  }
  best.smallest_tried = search.trials().begin()->first;
  return best;
}

}  // namespace misca::qca
