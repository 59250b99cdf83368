#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "misca/errors.hpp"
#include "qca/methods/mps/footprint.hpp"
#include "qca/methods/mps/refinement.hpp"
#include "qca/methods/mps/stages.hpp"
#include "qca/relax/methods.hpp"

namespace misca::qca::relax {
namespace {

using mps::Holds;
using mps::Reading;

/// Without decay it goes on until it has settled, whatever time is asked for.
Protocol protocol_for(const Request& request) {
  Protocol protocol{.noise = {request.decay}, .initial = request.initial};
  if (request.decay > 0) protocol.t = request.t;
  return protocol;
}

void follow_populations(const mps::Sites& sites, const mps::Reader& reader, const Request& request,
                        mps::Resolution resolution, mps::Keeper& keeper) {
  // The relaxation times depend on probabilities of 10⁻⁵.
  resolution = {{resolution.truncation.cutoff / 10, resolution.truncation.bond},
                resolution.step / 2};
  mps::Stage stage = mps::Stage::dissipative(sites, reader, Holds::populations,
                                             protocol_for(request), resolution, true);
  stage.stop_at(request.t);
  mps::Progress& progress = keeper.progress;
  mps::Pass& pass = progress.pass;
  const std::size_t steps = stage.times().size();
  if (progress.states.empty()) progress.states = {reader.initial()};
  mps::Train& state = progress.states[0];
  while (pass.readings.size() <= steps) {
    const std::size_t step = pass.readings.size();
    const int bond = step == 0 ? 1 : stage.take_step(state, step - 1);
    Reading reading = reader.read(state, step == 0 ? 0 : stage.times()[step - 1]);
    mps::Train later = state;
    stage.advance(later, time_step);
    reading.overlap_defect = std::abs(1 - dot(state, later).over(dot(state, state)));
    pass.readings.push_back(reading);
    if (pass.answer_at < 0 && (reading.at >= request.t || step == steps)) {
      pass.answer = state;
      pass.answer_at = reading.at;
    }
    keeper.note_step(state, bond, step / (steps + 1.0), fmt::format("time {:.3g}", reading.at));
  }
}

/// From when a deviation stays under the threshold. It falls exponentially between two readings.
double settling_time_of(const mps::Pass& pass, double Reading::*deviation) {
  std::size_t first = pass.readings.size();
  while (first > 0 && pass.readings[first - 1].*deviation < settled_threshold) --first;
  if (first == 0) return 0;
  if (first == pass.readings.size()) return std::nan("");
  const Reading &above = pass.readings[first - 1], &below = pass.readings[first];
  const double share = std::log(above.*deviation / settled_threshold) /
                       std::log(above.*deviation / below.*deviation);
  return above.at + share * (below.at - above.at);
}

/// Unknown unless the last two passes agree on it.
Estimate settling_estimate(std::span<const mps::Pass> passes, double Reading::*deviation) {
  const double time = settling_time_of(passes.back(), deviation);
  const double error = std::abs(time - settling_time_of(passes[passes.size() - 2], deviation));
  if (!(error < 10 * time_step)) return {};
  return {time_of_step(std::ceil(time / time_step)), error + time_step};
}

}  // namespace

hpc::Cost mps_cost(const Problem& problem, const Request& request) {
  mps::check_limits(problem, protocol_for(request));
  try {
    const mps::Footprint footprint(mps::Sites(problem, protocol_for(request)), Holds::populations,
                                   mps::Stepping::tdvp, request.bond);
    return {footprint.seconds(300 + (request.decay > 0 ? 10 * request.t : 0)), footprint.bytes()};
  } catch (const TooLarge&) {
    return {1, 1e18};  // The row will say why.
  }
}

Result run_mps(const Problem& problem, const Request& request, const hpc::Context& context) {
  mps::check_limits(problem, protocol_for(request));
  const mps::Sites sites(problem, protocol_for(request));
  const mps::Footprint footprint(sites, Holds::populations, mps::Stepping::tdvp, request.bond);
  mps::Refinement refinement{request.bond, footprint.affordable_bond(context), 0.1};
  const mps::Reader reader(problem, sites, mps::maximal_sets(sites),
                           mps::reachable_sets(sites, mps::sectors_of_populations),
                           Holds::populations);
  mps::Keeper keeper(context);
  refinement.run = [&](const mps::Resolution& resolution) {
    follow_populations(sites, reader, request, resolution, keeper);
  };
  const std::vector<mps::Pass> passes = refine(refinement, keeper);

  const mps::Pass& last = passes.back();
  const Reading answer = last.reading_at(last.answer_at);
  const mps::Errors errors = errors_at(passes, last.answer_at);
  Result result{.method = Method::mps, .means = estimates_of(answer, errors)};
  result.bond = last.bond;
  result.found = reader.optimum();
  result.doubt = mps::doubt_about(answer.p_mis, errors, last.bond);
  result.p_mis = {result.doubt.empty() ? std::min(answer.p_mis, 1.0) : std::nan(""), errors.p_mis};
  if (!is_credible(errors)) return result;
  result.statistics = reader.statistics(last.answer, request.readout);
  result.time_settled = settling_estimate(passes, &Reading::unsettled);
  const double overlap = settling_estimate(passes, &Reading::overlap_defect).value;
  if (request.decay == 0 && !std::isnan(overlap)) result.time_overlap = overlap;
  if (request.decay > 0) result.time_settled = {};  // The steady state was not reached.
  for (const Reading& reading : last.readings) {
    if (reading.at > last.answer_at) break;
    const bool known = reading.p_mis >= errors_at(passes, reading.at).p_mis;
    result.times.push_back(reading.at);
    result.p_mis_curve.push_back(known ? reading.p_mis : std::nan(""));
    result.unsettled_curve.push_back(std::clamp(reading.unsettled, 0.0, 1.0));
  }
  return result;
}

}  // namespace misca::qca::relax
