#include "rydberg/layout/rules.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "rydberg/limits.hpp"
#include "rydberg/minimise.hpp"

namespace misca::rydberg {
namespace {

using Positions = std::vector<Position>;

/// Lengths are rounded to a femtometre, so that 4 is not 3.9999999999999996.
constexpr double femtometre = 1e-9;

double grid_step(const Device& device) { return std::max(device.position_resolution, femtometre); }

Positions rounded_to_grid(Positions positions, double step) {
  for (Position& place : positions)
    place = {on_grid(place[0], step), on_grid(place[1], step), place[2]};
  return positions;
}

bool keeps_grid(const Positions& positions, const Device& device) {
  return std::ranges::equal(
      positions, rounded_to_grid(positions, grid_step(device)),
      [](const Position& a, const Position& b) { return distance(a, b) < 2 * femtometre; });
}

double least_row_spacing(Positions positions) {
  std::ranges::sort(positions, {}, [](const Position& place) { return place[1]; });
  double least = INFINITY;
  for (std::size_t i = 1; i < positions.size(); ++i) {
    const double apart = positions[i][1] - positions[i - 1][1];
    if (apart > femtometre) least = std::min(least, apart);
  }
  return least;
}

/// Scaled and turned, with the least x and y at 0.
Positions transformed(Positions positions, double scale, double angle) {
  const double cosine = scale * std::cos(angle);
  const double sine = scale * std::sin(angle);
  Position least{INFINITY, INFINITY, 0};
  for (Position& p : positions) {
    p = {cosine * p[0] - sine * p[1], sine * p[0] + cosine * p[1], scale * p[2]};
    least = {std::min(least[0], p[0]), std::min(least[1], p[1]), 0};
  }
  for (Position& p : positions) p = {p[0] - least[0], p[1] - least[1], p[2]};
  return positions;
}

/// Two atoms, and the distances between which they should stay.
struct Spring {
  Vertex u, v;
  double shortest, longest, stiffness;
};

/// Edges keep their range of lengths, and others, more softly, the gap.
std::vector<Spring> springs_of(const Graph& graph, const Positions& positions,
                               const Device& device) {
  const Geometry geometry(graph, positions);
  const double shortest = std::max(
      geometry.closest, std::min(geometry.closest, device.min_spacing) + 2 * grid_step(device));
  const double apart = std::max(std::min(geometry.gap, 2.0) * geometry.longest_edge, shortest);
  std::vector<Spring> springs;
  for (Vertex u = 0; u < graph.size(); ++u) {
    for (Vertex v = 0; v < u; ++v) {
      if (graph.adjacent(u, v)) {
        springs.push_back({u, v, shortest, std::max(geometry.longest_edge, shortest), 1});
      } else if (distance(positions[u], positions[v]) < apart + 2 * device.min_row_spacing) {
        springs.push_back({u, v, graph.edge_count() > 0 ? apart : shortest, INFINITY, 0.2});
      }
    }
  }
  return springs;
}

/// Atoms within `band` in y form a row. Then each x and each row's y move until the springs rest.
Positions bent_into_rows(Positions positions, const std::vector<Spring>& springs, double band,
                         const Device& device) {
  const std::size_t size = positions.size();
  const double step = grid_step(device);
  const double pitch = step * std::ceil(device.min_row_spacing / step - 1e-6);
  std::vector<Vertex> order(size);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](Vertex v) { return positions[v][1]; });
  std::vector<double> point(size);  // Each x, and then the y of each row.
  std::vector<std::size_t> row_of(size);
  for (const Vertex v : order) {
    if (point.size() == size || positions[v][1] > point.back() + band)
      point.push_back(positions[v][1]);
    point[v] = positions[v][0];
    row_of[v] = point.size() - 1;
  }
  const auto energy = [&](std::span<const double> at, std::span<double> gradient) {
    std::ranges::fill(gradient, 0);
    double total = 0;
    const auto pull = [&](std::size_t i, std::size_t j, double force) {
      gradient[i] += force, gradient[j] -= force;
    };
    for (const auto& [u, v, shortest, longest, stiffness] : springs) {
      const double x = at[u] - at[v];
      const double y = at[row_of[u]] - at[row_of[v]];
      const double length = std::sqrt(x * x + y * y) + femtometre;
      const double stretch = length - std::clamp(length, shortest, longest);
      total += stiffness * stretch * stretch;
      pull(u, v, 2 * stiffness * stretch * x / length);
      pull(row_of[u], row_of[v], 2 * stiffness * stretch * y / length);
    }
    constexpr double row_stiffness = 30;
    for (std::size_t row = size + 1; row < at.size(); ++row) {
      const double squeeze = std::min(at[row] - at[row - 1] - pitch, 0.0);
      total += row_stiffness * squeeze * squeeze;
      pull(row, row - 1, 2 * row_stiffness * squeeze);
    }
    return total;
  };
  minimise_smooth(energy, point, 1e-3, 200);
  std::vector<double> heights(point.size());
  for (std::size_t row = size + 1; row < point.size(); ++row)
    heights[row] = heights[row - 1] + std::max(on_grid(point[row] - point[row - 1], step), pitch);
  for (Vertex v = 0; v < size; ++v) positions[v] = {point[v], heights[row_of[v]], positions[v][2]};
  return rounded_to_grid(transformed(positions, 1, 0), step);
}

/// The best of the candidates that keep the rules.
class RuleFitter {
 public:
  RuleFitter(const Graph& graph, const Geometry& given, const Device& device)
      : graph_(graph), given_(given), device_(device) {}

  void offer(Positions positions) {
    const Geometry geometry(graph_, positions);
    if (!geometry.conflicts.empty() || !broken_rules(positions, device_).empty() ||
        geometry.closest < std::min(device_.min_spacing, given_.closest) - femtometre)
      return;
    const bool fits = geometry.extent[0] <= device_.field_width + femtometre &&
                      geometry.extent[1] <= device_.field_height + femtometre;
    const double merit = merit_of(geometry) - (fits ? 0 : 10);
    if (merit < merit_ + 1e-3) return;
    merit_ = merit;
    best = std::move(positions);
  }

  /// Whether the best is in the field, and has kept this share of the given gap's margin.
  bool has_kept(double share) const {
    return merit_ >= merit_of(given_) - (1 - share) * std::log(std::min(given_.gap, 2.0));
  }

  std::optional<Positions> best;

 private:
  /// A wide gap counts most, and even edges next.
  static double merit_of(const Geometry& geometry) {
    return std::log(std::min(geometry.gap, 2.0)) +
           0.3 * std::log(geometry.closest / geometry.longest_edge);
  }

  const Graph& graph_;
  const Geometry& given_;
  const Device& device_;
  double merit_ = -1e9;
};

}  // namespace

double on_grid(double length, double step) {
  step = std::max(step, femtometre);
  return std::round(step * std::round(length / step) * 1e9) / 1e9;
}

std::optional<Positions> fit_to_rules(const Graph& graph, const Positions& positions,
                                      const Device& device, Leeway leeway,
                                      const hpc::Context& context) {
  const double step = grid_step(device);
  if (leeway == Leeway::round) {
    Positions rounded = rounded_to_grid(positions, step);
    if (keeps_grid(positions, device) || !Geometry(graph, rounded).conflicts.empty())
      return std::nullopt;
    return rounded;
  }
  if (graph.size() > device.max_atoms || broken_rules(positions, device).empty())
    return std::nullopt;

  // A lattice stays regular if its constant is a whole number of steps.
  const Geometry given(graph, positions);
  RuleFitter fitter(graph, given, device);
  const auto scale_to = [&](double steps) { return steps * step / given.closest; };
  const double steps = std::ceil(given.closest / step - 1e-6);
  for (const double whole : {steps, std::max(steps - 1, 1.0)}) {
    fitter.offer(rounded_to_grid(transformed(positions, scale_to(whole), 0), step));
    if (fitter.has_kept(0.97)) return fitter.best;
  }
  const int angles = 2 * std::clamp<int>(1e5 / std::pow(graph.size(), 2), 1, 18);
  const bool may_grow = leeway == Leeway::enlarge;
  for (int growth = 0; growth <= (may_grow ? 11 : 0) && !fitter.has_kept(0.6); ++growth) {
    const double scale = scale_to(std::round(steps * std::pow(1.1, growth)));
    const std::vector<Spring> springs = springs_of(graph, transformed(positions, scale, 0), device);
    for (int turn = 0; turn < angles; ++turn) {
      context.poll();
      context.progress(NAN, "fitting the layout to the device");
      const Positions turned = transformed(positions, scale, std::numbers::pi * turn / angles);
      for (const double band : {0.01, 0.4, 0.7, 1.0, 1.3})
        fitter.offer(bent_into_rows(turned, springs, band * device.min_row_spacing, device));
    }
  }
  return fitter.best;
}

std::vector<std::string> broken_rules(const Positions& positions, const Device& device) {
  std::vector<std::string> broken;
  if (const double spacing = least_row_spacing(positions);
      spacing < device.min_row_spacing - femtometre) {
    broken.push_back(BrokenLimit{BrokenLimit::Kind::device, "the spacing of the rows", spacing,
                                 "min_row_spacing", device.min_row_spacing, " um"}
                         .sentence());
  }
  if (!keeps_grid(positions, device)) {
    broken.push_back(fmt::format(
        "A limit is broken: the positions are not multiples of position_resolution = {} um.",
        device.position_resolution));
  }
  return broken;
}

}  // namespace misca::rydberg
