#include "qca/evolve/evolve.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "hpc/checkpoint.hpp"
#include "linalg/petsc_solvers.hpp"
#include "linalg/vectors.hpp"
#include "misca/errors.hpp"
#include "qca/evolve/integrator.hpp"
#include "qca/methods/liouvillian/cost.hpp"
#include "qca/operators/assembled.hpp"
#include "qca/operators/equation.hpp"
#include "qca/policy.hpp"

namespace misca::qca::evolve {
namespace {

constexpr double most_series_products = 1e9;
constexpr double largest_evolution_error = 0.1;
constexpr std::string_view evolution_advice = "Try more ranks or a smaller graph.";

/// Up to so many sets, it costs next to nothing to stop at each point of the curves.
constexpr std::size_t most_sets_stopping_everywhere = 100;

// The stages of two Runge–Kutta methods, with two Krylov spaces if they are implicit.
constexpr double matrices_of_ts = 40;
constexpr double matrices_of_implicit_ts = 140;
constexpr double implicit_bytes_per_term = 1.5 * AssembledLiouvillian::bytes_per_term;

std::vector<double> curve_times(const Request& request) {
  const double t = request.protocol.t;
  const auto points = static_cast<double>(request.points);
  const double first = std::min(0.01, t / 100);
  std::vector<double> times{0};
  for (std::uint64_t k = 1; t > 0 && k < request.points; ++k) {
    times.push_back(request.logarithmic ? first * std::pow(t / first, (k - 1) / (points - 1))
                                        : t * k / points);
  }
  times.push_back(t);
  times.erase(std::unique(times.begin(), times.end()), times.end());
  return times;
}

double series_products(const Part& part, const Request& request) {
  const Noise& noise = part.protocol.noise;
  const Driver& driver = part.protocol.driver;
  double fastest = driver.hopping * part.graph().max_degree();
  for (Vertex v = 0; v < part.problem.size(); ++v)
    fastest = std::max(fastest, std::abs(driver.weight(v)) + std::abs(driver.detuning(v)));
  return 50 + part.protocol.t * part.problem.size() *
                  (0.5 + noise.decay + noise.dephasing + 2 * request.omega * fastest);
}

bool is_implicit(const Part& part, const SetCounts& space, const Request& request) {
  if (request.method != Method::automatic) return request.method == Method::implicit;
  return space.sets <= policy::most_sets_for_implicit &&
         series_products(part, request) > policy::products_before_implicit;
}

/// The evolution of one part.
class Evolution {
 public:
  Evolution(const Part& part, const Request& request, double taken, const hpc::Context& context)
      : context_(context),
        space_(part.problem, space_of(part.graph(), part.protocol)),
        layout_(context.team, space_.size()),
        state_(layout_.projector(space_.row_of(part.protocol.initial))),
        stops_everywhere_(request.purity_curve || space_.size() <= most_sets_stopping_everywhere) {
    const Lindbladian equation = simultaneous_equation(space_, part.protocol, request.omega);
    integrator_ = uses_ts(part, request) ? ts_integrator(layout_, equation, taken, context)
                                         : series_integrator(layout_, equation, context.threads);
  }

  static bool uses_ts(const Part& part, const Request& request) {
    if (linalg::petsc_option("-ts_type")) return true;
    return !linalg::petsc_option("-mfn_type") &&
           is_implicit(part, liouvillian::count_space(part.graph(), part.protocol), request);
  }

  std::string method() const { return integrator_->name(); }

  std::vector<Point> follow(std::span<const double> times, const std::string& name) {
    std::pair<double, std::vector<Point>> progress{0, {point_of(0, layout_.diagonal(state_))}};
    double& now = progress.first;
    std::vector<Point>& curve = progress.second;
    hpc::Checkpoint checkpoint(context_, name);
    checkpoint.restore(progress, {state_, layout_.offset()});
    const double earlier_error = curve.back().error;
    const std::function<void()> pause = [&] {
      checkpoint.offer(progress, {state_, layout_.offset()});
    };
    while (curve.size() < times.size()) {
      context_.progress(now / times.back(), fmt::format("t = {:.4g}", now));
      const auto ahead = times.subspan(curve.size(), stops_everywhere_ ? 1 : std::dynamic_extent);
      const Integrator::Stretch stretch = integrator_->advance(state_, now, ahead, pause);
      now = stretch.end;
      if (!(stretch.error <= largest_evolution_error)) {
        throw Unconverged(fmt::format("by t = {:.4g} the error of {} has grown to {:.2g}", now,
                                      method(), stretch.error));
      }
      for (const std::vector<double>& populations : stretch.populations) {
        Point& point = curve.emplace_back(point_of(times[curve.size()], populations));
        point.error = earlier_error + stretch.error;
        point.purity = point.time == now ? purity() : NAN;
      }
    }
    return curve;
  }

  /// Ends the evolution, and frees its memory.
  PartResult finish(const StateSink& sink) {
    integrator_.reset();
    if (sink) space_.deliver(layout_, state_, sink);
    PartResult result = space_.blank_result();
    result.readings = space_.observe(layout_.diagonal(state_));
    result.purity = purity();
    return result;
  }

 private:
  double purity() const { return linalg::dot(layout_, state_, state_); }

  Point point_of(double time, std::span<const double> populations) const {
    const std::vector<double> readings = space_.observe(populations);
    Point point{.time = time,
                .p_mis = std::clamp(readings[0], 0.0, 1.0),
                .densities = space_.statistics(populations, {}).densities};
    std::copy_n(&readings[1], point.means.size(), point.means.begin());
    return point;
  }

  const hpc::Context& context_;
  Configurations space_;
  linalg::Layout layout_;
  std::vector<double> state_;
  bool stops_everywhere_;
  std::unique_ptr<Integrator> integrator_;
};

double require_room(const Part& part, const Request& request, const hpc::Context& context) {
  const bool steps = Evolution::uses_ts(part, request);
  const bool solves = steps && !asks_for_explicit_ts();
  const SetCounts space = liouvillian::count_space(part.graph(), part.protocol);
  const double terms = solves ? AssembledLiouvillian::terms(part.graph(), space, part.protocol) : 0;
  const double bytes = liouvillian::require_room(
      part.graph(), part.protocol,
      solves  ? matrices_of_implicit_ts
      : steps ? matrices_of_ts
              : 0,
      implicit_bytes_per_term * terms / context.team.size(), context, evolution_advice);
  if (steps || linalg::petsc_option("-mfn_type")) liouvillian::require_petsc_indices(space.sets);
  if (solves) liouvillian::require_assembly(space.sets, terms, context.team);
  return bytes;
}

void include_part(Point& whole, const Point& own, const Part& part) {
  const auto copies = static_cast<double>(part.copies.size());
  whole.p_mis *= std::pow(own.p_mis, copies);
  whole.purity *= std::pow(own.purity, copies);
  whole.error += copies * own.error;
  whole.means.add(own.means, copies);
  for (const std::vector<Vertex>& vertices : part.copies) {
    for (std::size_t i = 0; i < vertices.size(); ++i)
      whole.densities[vertices[i]] = own.densities[i];
  }
}

}  // namespace

hpc::Cost cost(const Problem& problem, const Request& request) {
  hpc::Cost cost{.uses_petsc = true};
  for (const Part& part : parts_to_evolve(problem, request.protocol, request.save_state)) {
    const SetCounts space = liouvillian::count_space(part.graph(), part.protocol);
    const bool implicit = is_implicit(part, space, request);
    const double products =
        implicit ? policy::products_before_implicit : series_products(part, request);
    if (products > most_series_products) {
      throw InputError(fmt::format(
          "the series would take {:.0e} products with the Liouvillian to reach this time",
          products));
    }
    cost.seconds += 2e-9 * products * (1000 + space.sets * space.sets);
    cost.bytes =
        std::max(cost.bytes,
                 liouvillian::bytes_to_evolve(part.graph(), space, part.protocol,
                                              implicit ? matrices_of_implicit_ts : 0, 1) +
                     (implicit ? implicit_bytes_per_term *
                                     AssembledLiouvillian::terms(part.graph(), space, part.protocol)
                               : 0));
    cost.ranks = std::max(cost.ranks, space.sets / 128);
  }
  return cost;
}

Result run(const Problem& problem, const Request& request, const hpc::Context& context) {
  const std::vector<Part> parts = parts_to_evolve(problem, request.protocol, request.save_state);
  std::vector<double> bytes;
  bytes.reserve(parts.size());
  for (const Part& part : parts) bytes.push_back(require_room(part, request, context));

  const std::vector<double> times = curve_times(request);
  Result result;
  for (const double time : times)
    result.curve.push_back({.time = time, .densities = std::vector<double>(problem.size())});
  std::vector<PartResult> results(parts.size());
  // The largest comes last, so that a stop loses only the small ones.
  for (std::size_t p = parts.size(); p-- > 0;) {
    Evolution evolution(parts[p], request, bytes[p], context);
    if (result.method.empty() || result.method == "series") result.method = evolution.method();
    const std::vector<Point> own = evolution.follow(times, fmt::format("evolve-{}", p));
    for (std::size_t k = 0; k < times.size(); ++k) include_part(result.curve[k], own[k], parts[p]);
    results[p] = evolution.finish(request.save_state);
  }
  result.outcome.p_mis = result.curve.back().p_mis;
  result.outcome.p_mis_err = result.curve.back().error;
  join_parts(problem.size(), parts, results, request.readout, result.outcome);
  return result;
}

}  // namespace misca::qca::evolve
