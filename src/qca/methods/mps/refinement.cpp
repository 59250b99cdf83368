#include "qca/methods/mps/refinement.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "misca/errors.hpp"

namespace misca::qca::mps {
namespace {

constexpr int finest_level = 9;
/// A pass with this much work takes about five seconds. Longer ones may leave a larger error.
constexpr double short_pass = 1e7;
constexpr double largest_credible_error = 0.05;

/// The largest differences in the second half of the way, since two curves may cross at one point.
Errors differences(const Pass& fine, const Pass& coarse, double at) {
  Errors largest;
  const auto compare = [&](const Reading& own) {
    const Reading other = coarse.reading_at(own.at);
    largest.p_mis = std::max(largest.p_mis, std::abs(own.p_mis - other.p_mis));
    for (std::size_t i = 0; i < own.means.size(); ++i) {
      largest.means[i] = std::max(largest.means[i], std::abs(own.means[i] - other.means[i]));
    }
  };
  compare(fine.reading_at(at));
  for (auto own = std::ranges::lower_bound(fine.readings, at / 2, {}, &Reading::at);
       own != fine.readings.end() && own->at < at; ++own) {
    compare(*own);
  }
  return largest;
}

/// What all further passes may change, from the last two changes: a geometric series if they fall
/// slowly. Two passes can also agree by chance, and so the one before counts too.
double still_to_come(double change, double before) {
  const double ratio = change < 0.75 * before ? change / before : 0.75;
  return std::max({change, change * ratio / (1 - ratio), before / 8});
}

/// The passes since the last that broke off.
std::span<const Pass> whole_passes(std::span<const Pass> passes) {
  std::size_t first = passes.size();
  while (first > 0 && passes[first - 1].failure.empty()) --first;
  return passes.subspan(first);
}

bool is_accurate(std::span<const Pass> passes, const Refinement& refinement) {
  if (passes.size() < 3) return false;
  const Pass& last = passes.back();
  const Errors errors = errors_at(passes, last.answer_at);
  const double slack = std::clamp(std::pow(last.work / short_pass, 2), 1.0, 50.0);
  const double allowed = 1e-4 * refinement.strictness * (refinement.bond ? 1 : slack);
  // A probability that is truly 0 would never be known to a share of itself.
  const double share = passes.size() > 5 ? 1 : std::min(100 * allowed, 0.1);
  return errors.p_mis <= allowed && errors.means[0] <= 10 * allowed &&
         (share == 1 || errors.p_mis <= share * last.reading_at(last.answer_at).p_mis);
}

}  // namespace

Resolution resolution_of(int level) {
  return {{1e-3 * std::pow(0.2, level)}, 0.25 * std::pow(0.7, level)};
}

Errors errors_at(std::span<const Pass> passes, double at) {
  const std::size_t last = passes.size() - 1;
  Errors errors = differences(passes[last], passes[last - 1], at);
  const Errors before = last >= 2 ? differences(passes[last - 1], passes[last - 2], at) : errors;
  errors.p_mis = still_to_come(errors.p_mis, before.p_mis);
  for (std::size_t i = 0; i < errors.means.size(); ++i) {
    errors.means[i] = still_to_come(errors.means[i], before.means[i]);
  }
  const Reading reading = passes[last].reading_at(at);
  const double defect = std::abs(reading.trace - 1) + reading.residual + 1e-12;
  errors.p_mis += defect * std::abs(reading.p_mis);
  for (std::size_t i = 0; i < errors.means.size(); ++i) {
    errors.means[i] += defect * std::sqrt(std::abs(reading.means[i]));
  }
  return errors;
}

std::vector<Pass> refine(const Refinement& refinement, Keeper& keeper) {
  std::vector<Pass>& passes = keeper.progress.finished;
  const int most = static_cast<int>(std::min<std::uint64_t>(
      refinement.bond.value_or(refinement.affordable_bond), refinement.affordable_bond));
  const auto done = [&] {
    const int level = static_cast<int>(passes.size());
    if (level < 3) return false;
    return level > finest_level || passes.back().bond >= most ||
           is_accurate(whole_passes(passes), refinement);
  };
  while (!done()) {
    const int level = static_cast<int>(passes.size());
    Resolution resolution = resolution_of(level);
    // Passes with the same limit would share its error.
    resolution.truncation.bond = std::max(1, level < 2 ? most * (level + 2) / 4 : most);
    try {
      refinement.run(resolution);
    } catch (const Unconverged& cause) {
      keeper.progress.pass.failure = cause.what();
      keeper.progress.pass.bond = std::max(keeper.progress.pass.bond, level < 4 ? 0 : most);
    }
    if (!passes.empty()) passes.back().answer = {};
    passes.push_back(std::exchange(keeper.progress.pass, {}));
    keeper.progress.states.clear();
    keeper.progress.step = 0;
  }
  const std::span<const Pass> whole = whole_passes(passes);
  if (whole.size() >= 2) return {whole.begin(), whole.end()};
  throw Unconverged(fmt::format("a bond of {} is too small: {}", most,
                                passes[passes.size() - whole.size() - 1].failure));
}

bool is_credible(const Errors& errors) {
  return errors.p_mis <= largest_credible_error && errors.means[0] <= 10 * largest_credible_error;
}

MeanEstimates estimates_of(const Reading& reading, const Errors& errors) {
  MeanEstimates estimates;
  for (std::size_t i = 0; i < estimates.size() && is_credible(errors); ++i) {
    estimates[i] = {reading.means[i], errors.means[i]};
  }
  return estimates;
}

std::string doubt_about(double p_mis, const Errors& errors, int bond) {
  if (!is_credible(errors)) return fmt::format("the state has not converged at a bond of {}", bond);
  if (!(p_mis >= errors.p_mis))
    return fmt::format("at a bond of {}, P_MIS is below its error of {:.2g}", bond, errors.p_mis);
  return {};
}

}  // namespace misca::qca::mps
