#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "qca/curve/cycle_model.hpp"

namespace misca::qca {

/// The model of a component that a graph has `copies` of.
struct Factor {
  CycleModel model;
  std::uint64_t copies = 1;
  bool certain = false;  ///< Whether P_MIS is always 1, since all maximal sets are best.

  /// The limit, if the model lacks it and it is known from elsewhere.
  std::optional<CycleModel::Estimate> limit;

  /// If the model lacks digits, tries again with T − 1 in 32, where one product of that takes few
  /// enough `operations`. Collective.
  void refine(LinearCycle& cycle, double operations,
              const std::function<linalg::PreciseOperator()>& precise, const hpc::Context& context);
};

/// P_MIS of the whole graph, on the models' grid and between its points. Between two points it is
/// searched by bisection where it is smooth, and cycle by cycle where it ripples.
class ProductCurve {
 public:
  using Estimate = CycleModel::Estimate;

  /// The result of a search, which gives up if it has to walk through too many cycles.
  template <class Value>
  struct Found {
    Value value;
    bool certain = true;
  };

  /// A curve that settles before the cycle `wanted` goes on at its limit.
  ProductCurve(std::span<Factor> factors, std::uint64_t wanted);

  /// After so many cycles, or in the limit. Nothing where it is unknown.
  std::optional<Estimate> estimate(std::optional<std::uint64_t> cycle) const;

  /// NaN where it is unknown.
  double at(std::uint64_t cycle) const;

  /// The highest value up to the end of the grid.
  Found<double> peak() const;
  Found<std::optional<std::uint64_t>> first_above(double level) const;

  std::vector<std::uint64_t> cycles;
  std::vector<double> values;
  double error = 0;  ///< The largest on the grid.
  bool settled = true;
  bool out_of_room = false;

 private:
  /// The cycles from one point of the grid to the next.
  struct Gap {
    std::uint64_t first;
    std::uint64_t last;
    double ceiling;  ///< An estimate of how high the curve may rise there.
    bool ripples;
  };

  template <class Read>
  std::optional<Estimate> product(const Read& read) const;

  double interpolated(std::span<const std::size_t> points, std::uint64_t cycle) const;
  std::vector<double> roughness() const;
  void survey_gaps();
  std::uint64_t smooth_summit(const Gap& gap) const;

  /// Every value in the gap, which `allowance` pays for. Empty if it cannot.
  std::vector<double> walk(const Gap& gap, double& allowance) const;

  std::span<Factor> factors_;
  std::vector<Gap> gaps_;
};

}  // namespace misca::qca
