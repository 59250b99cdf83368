#include "rydberg/verify/jump_stepper.hpp"

#include <cblas.h>
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "misca/errors.hpp"

namespace misca::rydberg {
namespace {

constexpr double negligible_weight = 1e-10;

double weight_of(std::span<const Amplitude> amplitudes) {
  double weight = 0;
  for (const Amplitude a : amplitudes) weight += a.real() * a.real() + a.imag() * a.imag();
  return weight;
}

/// An index, with a chance in proportion to its weight.
std::size_t draw_by_weight(std::vector<double> weights, hpc::RandomStream& random) {
  std::partial_sum(weights.begin(), weights.end(), weights.begin());
  return std::ranges::lower_bound(weights, (1 - random.uniform()) * weights.back()) -
         weights.begin();
}

}  // namespace

JumpStepper::JumpStepper(const ThreeLevelAtoms& atoms, const Stage& stage)
    : atoms_(atoms), stage_(stage) {
  const std::vector<AtomState> all = atoms.all_states();
  const double ticks_per_time =
      std::max(atoms.energy_spread(stage, all), 200 * atoms.decay_rate(Level::e));
  top_rung_ = halvings_of(stage.duration * ticks_per_time);
  if (top_rung_ > 36) {
    throw Unconverged(
        fmt::format("the stage \"{}\" is too stiff for double precision", stage.name));
  }

  std::map<AtomState, std::vector<AtomState>> by_top_state;
  for (const AtomState state : all) {
    AtomState top = state;
    for (const Pulse& pulse : stage.pulses) {
      if (atoms.level(top, pulse.atom) != driven_level(stage)) continue;
      top = atoms.with_level(top, pulse.atom, Level::r);
    }
    by_top_state[top].push_back(state);
  }
  blocks_ = std::vector<Block>(by_top_state.size());
  auto block = blocks_.begin();
  for (auto& entry : by_top_state) (block++)->states = std::move(entry.second);
}

double JumpStepper::bytes() const {
  double entries = 0;
  for (const Block& block : blocks_) entries += std::pow(block.states.size(), 2);
  return entries * (top_rung_ + 1) * sizeof(Amplitude);
}

std::vector<JumpStepper::Piece> JumpStepper::split(std::span<const Amplitude> psi) const {
  std::vector<Piece> pieces;
  Amplitudes amplitudes;
  for (const Block& block : blocks_) {
    amplitudes.clear();
    for (const AtomState state : block.states) amplitudes.push_back(psi[state]);
    const double weight = weight_of(amplitudes);
    if (weight > negligible_weight) pieces.push_back({&block, amplitudes, weight});
  }
  return pieces;
}

JumpStepper::Piece JumpStepper::advanced(const Piece& piece, int rung) const {
  const Block& block = *piece.block;
  std::call_once(block.built, [&] {
    Matrix map = exponential(atoms_.no_jump_generator(stage_, block.states),
                             std::ldexp(stage_.duration, -top_rung_));
    for (int k = 0; k <= top_rung_; ++k) {
      if (k > 0) map = product(map, map);
      // Tiny entries would breed subnormal numbers, which are slow.
      for (Complex& value : map.reshaped()) value = std::norm(value) < 1e-36 ? 0 : value;
      block.ladder.emplace_back(map.data(), map.data() + map.size());
    }
  });
  const int size = block.states.size();
  const Amplitude one = 1;
  Amplitudes result(size);
  cblas_cgemv(CblasColMajor, CblasNoTrans, size, size, &one, block.ladder[rung].data(), size,
              piece.amplitudes.data(), 1, &one, result.data(), 1);
  for (Amplitude& a : result) a = std::abs(a.real()) + std::abs(a.imag()) < 1e-15F ? 0 : a;
  const double weight = weight_of(result);
  return {&block, std::move(result), weight};
}

void JumpStepper::advance(Piece& piece, std::uint64_t ticks) const {
  for (int rung = top_rung_; rung >= 0; --rung) {
    if ((ticks >> rung & 1) == 0) continue;
    if (piece.weight < negligible_weight) return piece.amplitudes.clear();
    piece = advanced(piece, rung);
  }
}

std::pair<Vertex, Level> JumpStepper::draw_jump(const Piece& piece,
                                                hpc::RandomStream& random) const {
  std::vector<double> rates(3 * atoms_.size());
  for (std::size_t i = 0; i < piece.amplitudes.size(); ++i) {
    const double weight = weight_of({&piece.amplitudes[i], 1});
    for (Vertex v = 0; v < atoms_.size(); ++v) {
      const Level level = atoms_.level(piece.block->states[i], v);
      rates[3 * v + static_cast<int>(level)] += atoms_.decay_rate(level) * weight;
    }
  }
  const std::size_t channel = draw_by_weight(rates, random);
  return {channel / 3, static_cast<Level>(channel % 3)};
}

// The blocks are orthogonal, so the law of the next jump is a mixture of theirs. One block, drawn
// by its weight, therefore finds the jump, and the others need to be advanced only once.
void JumpStepper::apply(std::span<Amplitude> psi, hpc::RandomStream& random) const {
  for (std::uint64_t remaining = 1ULL << top_rung_; remaining > 0;) {
    std::vector<Piece> pieces = split(psi);
    std::vector<double> weights(pieces.size());
    std::ranges::transform(pieces, weights.begin(), &Piece::weight);
    Piece& drawn = pieces[draw_by_weight(weights, random)];

    const double threshold = random.uniform() * drawn.weight;
    std::uint64_t ticks = 0;
    for (int rung = top_rung_; rung >= 0; --rung) {
      if (ticks + (1ULL << rung) > remaining) continue;
      Piece later = advanced(drawn, rung);
      if (later.weight <= threshold) continue;
      drawn = std::move(later);
      ticks += 1ULL << rung;
    }
    // Level g has no jump: it stands for none, also where only rounding lowered the norm.
    std::pair<Vertex, Level> jump{0, Level::g};
    if (ticks < remaining) {
      drawn = advanced(drawn, 0);
      ++ticks;
      jump = draw_jump(drawn, random);
    }
    const auto [atom, from] = jump;

    std::ranges::fill(psi, 0);
    for (Piece& piece : pieces) {
      const std::vector<AtomState>& states = piece.block->states;
      const auto survives = [&, v = atom, level = from](AtomState state) {
        return level == Level::g || atoms_.level(state, v) == level;
      };
      if (std::ranges::none_of(states, survives)) continue;
      if (&piece != &drawn) advance(piece, ticks);
      for (std::size_t i = 0; i < piece.amplitudes.size(); ++i) {
        if (!survives(states[i])) continue;
        psi[from == Level::g ? states[i] : atoms_.with_level(states[i], atom, Level::g)] =
            piece.amplitudes[i];
      }
    }
    cblas_csscal(psi.size(), 1 / std::sqrt(weight_of(psi)), psi.data(), 1);
    remaining -= ticks;
  }
}

}  // namespace misca::rydberg
