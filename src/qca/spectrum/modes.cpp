#include "qca/spectrum/modes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "misca/errors.hpp"

namespace misca::qca::spectrum {
namespace {

/// Sizes of the operator up to which LAPACK is the first choice, and a second one.
constexpr double always_dense = 400;
constexpr double at_worst_dense = 1700;

/// Solves twice, the second time perturbed and from another start, to see how far to trust each.
std::vector<Eigenvalue> modes_with_errors(const Channel& channel, const SteadySpace& steady,
                                          std::size_t count, bool dense, int attempt = 0) {
  ModeSearch search(channel, steady, dense);
  if (attempt > 0) search.perturb(2 * attempt - 1);
  std::size_t pairs = count + 1;
  std::vector<Eigenvalue> modes = search.find(count, pairs);
  if (!dense && modes.size() < count) modes = search.find(count, pairs *= 2);  // some were repeats
  search.perturb(2 * attempt);
  const std::vector<Eigenvalue> others = search.find(2 * std::max(count, modes.size()) + 2, pairs);
  for (Eigenvalue& mode : modes) {
    double distance = std::numeric_limits<double>::infinity();
    for (const Eigenvalue& other : others) {
      distance = std::min(distance, std::abs(other.value - mode.value));
    }
    mode.error = std::max(distance, mode.residual);
  }
  // Either solve may have missed the slowest that decays.
  const std::optional<std::size_t> ours = first_decaying(channel, modes);
  const std::optional<std::size_t> theirs = first_decaying(channel, others);
  if (ours && theirs) {
    const double disagreement =
        decay_of(channel, modes[*ours].value) - decay_of(channel, others[*theirs].value);
    modes[*ours].error = std::max(modes[*ours].error, std::abs(disagreement));
  }
  return modes;
}

std::vector<Eigenvalue> krylov_modes(const Channel& channel, const SteadySpace& steady,
                                     std::size_t count, const hpc::Context& context) {
  for (std::size_t wanted = count;;) {
    std::vector<Eigenvalue> modes = modes_with_errors(channel, steady, wanted, false);
    if (modes.empty() || first_decaying(channel, modes)) return modes;
    if (wanted >= most_undamped_modes) {
      throw Unconverged(fmt::format("none of the {} slowest modes decays", modes.size()));
    }
    wanted = 2 * wanted + 4;
    context.require_memory(channel.bytes + 4.0 * sizeof(double) * wanted * channel.layout.size(),
                           fmt::format("a search past {} modes that do not decay", modes.size()),
                           "Use more ranks.");
  }
}

}  // namespace

bool gives_gap(double decay, double error) { return error <= std::min(1e-6, 1e-3 * decay); }

std::vector<Eigenvalue> slowest_modes(const Channel& channel, const SteadySpace& steady,
                                      std::size_t count, const hpc::Context& context,
                                      double rough_below) {
  if (channel.assembled != nullptr) return modes_with_errors(channel, steady, count, false);
  const double size = std::pow(channel.layout.dimension(), 2);
  if (size > always_dense) {
    try {
      std::vector<Eigenvalue> modes = krylov_modes(channel, steady, count, context);
      const std::optional<std::size_t> slowest = first_decaying(channel, modes);
      if (size > at_worst_dense || !slowest) return modes;
      const double decay = decay_of(channel, modes[*slowest].value);
      if (decay < rough_below || gives_gap(decay, modes[*slowest].error)) return modes;
    } catch (const Unconverged&) {
      if (size > at_worst_dense) throw;
    }
  }
  // LAPACK can fail to put nearly equal eigenvalues in order. Other rounding errors then help.
  for (int attempt = 0;; ++attempt) {
    try {
      return modes_with_errors(channel, steady, count, true, attempt);
    } catch (const Unconverged&) {
      if (attempt == 3) throw;
    }
  }
}

}  // namespace misca::qca::spectrum
