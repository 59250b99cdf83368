#include "qca/methods/twin/search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/hash.hpp"
#include "qca/saving_on_stop.hpp"

namespace misca::qca::twin {
namespace {

constexpr std::uint64_t first_horizon = 16;
constexpr double emptyings_by_default = 1e4;

// The angles of the search are the rungs of a ladder, 10% apart, from 10⁻³ up.
constexpr int rungs_per_decade = 24;
constexpr int lowest_rung = -3 * rungs_per_decade;
constexpr int first_rung = -9;
constexpr int coarse_stride = 3;

/// To three digits, so that it can be typed.
double angle_of_rung(int rung) {
  const double decades = static_cast<double>(rung) / rungs_per_decade;
  const double scale = std::pow(10.0, 2 - std::floor(decades));
  return std::round(std::pow(10.0, decades) * scale) / scale;
}

}  // namespace

std::uint64_t cycles_to_empty(double times, double theta) {
  return static_cast<std::uint64_t>(std::min(times / flip_chance(theta), 1e15));
}

Search::Search(const Sampler& sampler, const Question& question, const hpc::Context& context)
    : sampler_(sampler), question_(question), checkpoint_(context, "twin-trials") {
  checkpoint_.restore(trials_);
}

std::uint64_t Search::last_cycle(double theta) const {
  return question_.max_cycles.value_or(cycles_to_empty(emptyings_by_default, theta));
}

std::uint64_t Search::pilot_runs() const {
  return std::max(question_.trajectories / 8, std::min<std::uint64_t>(question_.trajectories, 32));
}

Search::Trial Search::attempt(const Batch& batch) {
  const auto known = std::ranges::find(trials_, batch, &Trial::batch);
  if (known != trials_.end()) return *known;
  const auto save = [&] { checkpoint_.offer(trials_); };
  saving_on_stop([&] { latest_ = sampler_.sample(batch); }, save);
  Trial trial{.batch = batch, .crossing = crossing_of(latest_, question_.target)};
  for (const Sample::Point& point : latest_.curve) {
    trial.peak = std::max(trial.peak, point.p_mis.value);
  }
  static_assert(observables[1].name == "mean_weight");
  trial.weight = latest_.curve.back().means[1];
  trials_.push_back(trial);
  save();
  return trial;
}

// Runs start again for each horizon, since keeping their sets would take memory for each run. So a
// few of them find the horizon first.
Sample Search::follow_to_target(double theta) {
  const std::uint64_t last = last_cycle(theta);
  Batch batch{theta, question_.seed, pilot_runs(), std::min(first_horizon, last)};
  const auto lengthen = [&] {
    return std::exchange(batch.horizon, std::min(2 * batch.horizon, last)) < last;
  };
  while (!attempt(batch).crossing.cycle && lengthen()) continue;
  if (const auto cycle = attempt(batch).crossing.cycle) {
    batch.horizon = std::min(std::max(*cycle + *cycle / 2, first_horizon), last);
  }
  batch.runs = question_.trajectories;
  while (!attempt(batch).crossing.high && lengthen()) continue;
  return latest_.batch == batch ? latest_ : sampler_.sample(batch);
}

Search::Trial Search::attempt_rung(int rung, std::uint64_t runs, std::uint64_t horizon) {
  const double theta = angle_of_rung(rung);
  return attempt(
      {theta, base::hash_of(question_.seed, "trial"), runs, std::min(horizon, last_cycle(theta))});
}

// Doubles the horizon until some angle reaches the target, and moves at each to the angle with the
// highest mean weight. Unlike P_MIS, that shows the way long before any run is at a best set.
std::optional<Search::Trial> Search::climb(int& rung, int top) {
  std::uint64_t runs = pilot_runs();
  const auto reaches = [&](const Trial& trial) {
    return (runs < question_.trajectories ? trial.crossing.cycle : trial.crossing.high).has_value();
  };
  for (std::uint64_t horizon = first_horizon;; horizon *= 2) {
    Trial here = attempt_rung(rung, runs, horizon);
    for (const int stride : {-coarse_stride, coarse_stride}) {
      while (!reaches(here) && rung + stride >= lowest_rung && rung + stride <= top) {
        const Trial next = attempt_rung(rung + stride, runs, horizon);
        if (!reaches(next) && next.weight.value <= here.weight.value + next.weight.error) break;
        here = next;
        rung += stride;
      }
    }
    if (reaches(here) && runs == question_.trajectories) return here;
    if (reaches(here)) {
      runs = question_.trajectories;
    } else if (here.batch.horizon == last_cycle(here.batch.theta)) {
      return {};
    }
  }
}

// Goes down the ladder, and then up, until the cycles are 30% above their least. They are judged by
// the end of their interval, which is late for a curve that only grazes the target.
Search::Trial Search::refine(Trial best, int rung, int top) {
  for (const int step : {-1, 1}) {
    for (int next = rung + step; next >= lowest_rung && next <= top; next += step) {
      const std::uint64_t least = best.crossing.high.value_or(0);
      if (least == 0) return best;
      const Trial trial = attempt_rung(next, question_.trajectories, least + 3 * least / 10 + 2);
      if (!trial.crossing.high) break;
      if (trial.crossing.high < least) best = trial;
    }
  }
  return best;
}

BestAngle Search::find_angle(double largest) {
  int top = first_rung;
  while (angle_of_rung(top + 1) < largest) ++top;
  int rung = first_rung;
  BestAngle angles{.smallest_tried = largest};
  if (const std::optional<Trial> reaching = climb(rung, top)) {
    const Trial best = refine(*reaching, rung, top);
    angles.fastest = best.batch.theta;
    angles.starts_above = best.crossing.high == 0;
  }
  for (const Trial& trial : trials_) {
    angles.highest_peak = std::max(angles.highest_peak, trial.peak);
    angles.smallest_tried = std::min(angles.smallest_tried, trial.batch.theta);
    angles.largest_tried = std::max(angles.largest_tried, trial.batch.theta);
  }
  return angles;
}

}  // namespace misca::qca::twin
