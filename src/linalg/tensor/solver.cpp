#include "linalg/tensor/solver.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "linalg/tensor/algebra.hpp"
#include "linalg/tensor/local_krylov.hpp"
#include "linalg/tensor/projection.hpp"

namespace misca::linalg::tensor {
namespace {

/// The next sites go on with the same slow modes, so no site needs to be solved in full.
constexpr double gain_per_site = 30;
constexpr int most_rounds = 3;

class EnrichedSweeps {
 public:
  EnrichedSweeps(const ShiftedSystem& system, Truncation truncation, Train& x, Train& probe)
      : system_(system),
        truncation_(truncation),
        x_(x),
        probe_(probe),
        conserved_(x, system.identity, system.conserved) {
    const auto add = [&](double weight, const Train& op, const Train& ket) {
      parts_.push_back({weight * std::exp(ket.log_scale - x.log_scale), ket, Projection(x, op, ket),
                        Projection(probe, op, ket)});
    };
    add(1, system.op, x);
    add(-system.shift, system.identity, x);
    for (std::size_t j = 0; j < system.sources.size(); ++j) {
      add(system.weights[j], system.identity, system.sources[j]);
    }
  }

  /// Returns the largest change of a site, over its norm.
  double sweep(Side side, SolverReport& report) {
    report = {};
    double change = 0;
    for (const std::size_t site : sites_from(x_, side)) {
      for (Part& part : parts_) {
        part.open_on_x = part.on_x.opened(site, side);
        part.site = fused(part.ket, site, side);
      }
      Matrices solution = parts_[0].site;
      change = std::max(change, solve_site(far_bond(site, side), solution));
      site == last_site(x_, side) ? set_fused(x_, site, side, solution)
                                  : enrich(site, side, solution, report);
    }
    return change;
  }

 private:
  /// A term of the residual. The first two are those of x.
  struct Part {
    double weight;
    const Train& ket;
    Projection on_x, on_probe;
    Environment open_on_x = {};
    Matrices site = {};  ///< The ket's, fused.
  };

  double solve_site(std::size_t bond, Matrices& solution) const {
    Matrices source = zeros_like(solution);
    for (std::size_t p = 2; p < parts_.size(); ++p) {
      const Part& part = parts_[p];
      Matrices term = zeros_like(solution);
      part.on_x.apply(bond, part.open_on_x, part.on_x.at(bond), part.site, term);
      add_multiple(part.weight, term, source);
    }
    const Part& op = parts_[0];
    const double change = solve_locally(
        [&](const Matrices& x, Matrices& y) {
          op.on_x.apply(bond, op.open_on_x, op.on_x.at(bond), x, y);
        },
        system_.shift, source, 0.3 * truncation_.cutoff * system_.gap * norm(solution),
        gain_per_site, solution);
    return change / norm(solution);
  }

  void enrich(std::size_t site, Side side, const Matrices& solution, SolverReport& report) {
    const std::size_t bond = far_bond(site, side);
    Matrices basis = leading_columns(solution, truncation_);
    Matrices truncated, missing;
    Matrices probe = zeros_like(fused(probe_, site, side));
    for (std::size_t s = 0; s < basis.size(); ++s) {
      truncated.push_back(basis[s] * (transpose(basis[s]) * solution[s]));
      missing.emplace_back(basis[s].rows, probe[s].columns);
    }
    // The residual between the probe's basis ahead, and that of x or of the probe behind.
    std::vector<Environment> open_on_probe;
    for (const Part& part : parts_) {
      Matrices ket = &part.ket == &x_ ? truncated : part.site;
      for (Matrix& matrix : ket) scale(matrix.values, part.weight);
      open_on_probe.push_back(part.on_probe.opened(site, side));
      part.on_probe.apply(bond, part.open_on_x, part.on_probe.at(bond), ket, missing);
      part.on_probe.apply(bond, open_on_probe.back(), part.on_probe.at(bond), ket, probe);
    }
    report = {std::max(report.residual, norm(missing) / norm(solution)),
              std::max(report.bond, columns_of(basis))};

    Matrices probe_basis;
    for (std::size_t s = 0; s < basis.size(); ++s) {
      basis[s] = side_by_side({&basis[s], &missing[s]});
      probe_basis.push_back(orthonormal_columns(probe[s]));
    }
    conserved_.add_to(basis, site, side);
    move_on(x_, site, side, basis, solution);
    move_on(probe_, site, side, probe_basis, probe);
    for (std::size_t p = 0; p < parts_.size(); ++p) {
      Part& part = parts_[p];
      const Matrices& ket = &part.ket == &x_ ? basis : part.site;
      part.on_x.close(site, side, part.open_on_x, basis, ket);
      part.on_probe.close(site, side, open_on_probe[p], probe_basis, ket);
    }
  }

  const ShiftedSystem& system_;
  Truncation truncation_;
  Train& x_;
  Train& probe_;
  HeldFunctional conserved_;
  std::vector<Part> parts_;
};

}  // namespace

Train first_probe(const Language& language, int size) {
  Train empty{{}, std::vector<std::vector<Block>>(language.size())};
  for (std::size_t bond = 0; bond <= language.size(); ++bond) {
    std::vector<Sector>& sectors = empty.bonds.emplace_back();
    for (Index s = 0; s < language.sectors[bond]; ++s) {
      sectors.push_back({s, 0, bond == 0 || bond == language.size() ? 1 : size});
    }
  }
  Train probe = completed(empty, language);
  double count = 0;
  for (std::vector<Block>& blocks : probe.sites) {
    for (Block& block : blocks) {
      for (double& value : block.matrix.values) {
        count += 1;
        value = std::fmod(count * count * std::numbers::phi, 1.0) - 0.5;
      }
    }
  }
  orthogonalise(probe, Side::left);
  return probe;
}

SolverReport solve(const ShiftedSystem& system, Truncation truncation, Train& x, Train& probe) {
  orthogonalise(x, Side::right);
  orthogonalise(probe, Side::right);
  EnrichedSweeps sweeps(system, truncation, x, probe);
  SolverReport report;
  for (int round = 0; round < most_rounds; ++round) {
    sweeps.sweep(Side::left, report);
    const double change = sweeps.sweep(Side::right, report);
    if (change < 10 * truncation.cutoff || report.bond == truncation.bond) break;
  }
  return report;
}

}  // namespace misca::linalg::tensor
