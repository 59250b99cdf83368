#include "qca/methods/sparse/list_state.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "qca/relax/classical_run.hpp"

namespace misca::qca::sparse {
namespace {

/// By how much the tolerance falls when the sets off the list are looked at. A weak drive needs
/// more than one order of its angle. Under a strong one the list is far longer, and has no orders.
double closer_look(const Pulse& pulse) { return hops_strongly(pulse) ? 3 : 16; }

template <class Amplitude>
void normalise_list(List<Amplitude>& list, double probability) {
  const double scale = 1 / std::sqrt(probability);
  for (Term<Amplitude>& term : list) term.amplitude *= scale;
}

template <class Amplitude>
SetId draw_from(const List<Amplitude>& list, hpc::RandomStream& random) {
  double left = random.uniform() * probability_of(list);
  for (const auto& [amplitude, set] : list) {
    left -= probability_of(amplitude);
    if (left < 0) return set;
  }
  return list.front().set;
}

template <class Amplitude>
void erase_listed(List<Amplitude>& list, const List<Amplitude>& listed, SetId sets) {
  std::vector<bool> is_listed(sets);
  for (const Term<Amplitude>& term : listed) is_listed[term.set] = true;
  std::erase_if(list, [&](const Term<Amplitude>& term) { return is_listed[term.set]; });
}

/// The jumps of one relaxation, in their order.
class JumpRecord {
 public:
  /// Draws the jumps that follow a set with these free vertices.
  JumpRecord(const Blockade& blockade, Bits free, hpc::RandomStream& random)
      : blockade_(blockade), filled_(free.size()), blocked_(free.size()) {
    std::vector<Vertex> left;
    for_each_member(free, [&](Vertex v) { left.push_back(v); });
    while (!left.empty()) {
      const double wait = random.exponential() / static_cast<double>(left.size());
      const Vertex vertex = left[random.below(left.size())];
      jumps_.push_back({wait, vertex});
      toggle(filled_, vertex);
      for (std::size_t i = 0; i < free.size(); ++i) blocked_[i] |= blockade.of(vertex)[i];
      std::erase_if(left, [&](Vertex v) { return holds(blocked_, v); });
    }
  }

  Bits filled() const { return filled_; }

  /// Whether a set with these free vertices can make the jumps, and is maximal after them.
  bool admits(Bits free) const {
    Word misfits = 0;
    for (std::size_t i = 0; i < free.size(); ++i) {
      misfits |= (filled_[i] & ~free[i]) | (free[i] & ~blocked_[i]);
    }
    return misfits == 0;
  }

  /// exp(−½∫f dt), where f counts the vertices that are still free.
  double damping(Bits free) const {
    double exposure = 0;
    for (std::size_t i = 0; i < free.size(); ++i) {
      Word left = free[i];
      for (const auto [wait, vertex] : jumps_) {
        exposure += wait * std::popcount(left);
        left &= ~blockade_.of(vertex)[i];
      }
    }
    return std::exp(-exposure / 2);
  }

 private:
  struct Jump {
    double wait;
    Vertex vertex;
  };

  const Blockade& blockade_;
  std::vector<Jump> jumps_;
  std::vector<Word> filled_;
  std::vector<Word> blocked_;
};

}  // namespace

Component::Component(const Problem& whole, const Protocol& whole_protocol,
                     std::vector<Vertex> its_vertices)
    : vertices(std::move(its_vertices)),
      problem(whole.part(vertices)),
      protocol(whole_protocol.restricted_to(vertices)),
      blockade(problem.graph()) {}

template <class Amplitude>
ListState<Amplitude>::ListState(const Component& component, const std::function<void()>& watch)
    : component_(component),
      atlas_(component.problem, component.blockade),
      drive_(component.problem.graph(), component.blockade, atlas_,
             component.protocol.shrinking == 0, watch) {}

template <class Amplitude>
void ListState<Amplitude>::start(Resolution resolution, hpc::RandomStream& random) {
  resolution_ = resolution;
  tolerance_ = resolution.tolerance;
  const Graph& graph = component_.problem.graph();
  relax::ClassicalRun run(graph, 0);
  run.restart(occupied_vertices(component_.protocol.initial, graph.size()));
  while (run.jump(component_.protocol.t, random)) {
  }
  std::vector<Word> set(component_.blockade.words());
  for (const Vertex v : run.active()) toggle(set, v);
  state_ = {{1, atlas_.enter(set).id}};
}

template <class Amplitude>
void ListState<Amplitude>::cycle(const Pulse& pulse, hpc::RandomStream& random) {
  double cut = drive_.prepare(state_, pulse, tolerance_);
  while (cut > resolution_.cutoff) {
    tolerance_ *= std::clamp(resolution_.cutoff / cut, 0.25, 0.7);
    cut = drive_.prepare(state_, pulse, tolerance_);
  }
  drive_.sum_maximal(driven_.maximal);

  // The cut is a measurement of whether the set is on the list. The answer no has a probability
  // under `cut`, so only a draw under that needs to know what is off the list.
  const double side = random.uniform();
  const bool fell = side < cut && falls_off_list(pulse, side);
  const double stays = probability_of(driven_.maximal);
  const double draw = random.uniform() * (fell ? stays + probability_of(driven_.others) : 1);
  if (draw >= stays && !fell) drive_.sum_others(driven_.others);
  // Columns of different depths are not quite orthogonal. What the norm lacks must not become
  // jumps, which would free a trapped state.
  if (draw >= stays && (stays == 0 || draw < stays + probability_of(driven_.others))) {
    jump(random);
  } else {
    state_.swap(driven_.maximal);
    normalise_list(state_, stays);
  }
  if (cut < resolution_.cutoff / 2) tolerance_ = std::min(resolution_.tolerance, 1.2 * tolerance_);
}

/// If the sets off the list have a probability above `draw`, they become the driven state.
template <class Amplitude>
bool ListState<Amplitude>::falls_off_list(const Pulse& pulse, double draw) {
  drive_.sum_others(driven_.others);
  Driven<Amplitude> beyond = drive_.evolve(state_, pulse, tolerance_ / closer_look(pulse));
  erase_listed(beyond.maximal, driven_.maximal, atlas_.maximal().size());
  erase_listed(beyond.others, driven_.others, atlas_.others().size());
  if (probability_of(beyond.maximal) + probability_of(beyond.others) <= draw) return false;
  driven_ = std::move(beyond);
  return true;
}

// Every L†L is diagonal, so the jumps have the distribution that they would have from a set drawn
// with probability |ψ|². Every other set that could have made them survives.
template <class Amplitude>
void ListState<Amplitude>::jump(hpc::RandomStream& random) {
  const JumpRecord record(component_.blockade, atlas_.free_in(draw_from(driven_.others, random)),
                          random);
  std::vector<Word> filled(component_.blockade.words());
  state_.clear();
  for (const auto& [amplitude, set] : driven_.others) {
    const Bits free = atlas_.free_in(set);
    if (!record.admits(free)) continue;
    std::ranges::transform(atlas_.others()[set], record.filled(), filled.begin(), std::bit_or());
    state_.push_back({amplitude * record.damping(free), atlas_.enter(filled).id});
  }
  normalise_list(state_, probability_of(state_));
}

template <class Amplitude>
void ListState<Amplitude>::measure(hpc::RandomStream& random) {
  state_ = {{1, draw_from(state_, random)}};
}

template <class Amplitude>
Reading ListState<Amplitude>::read() const {
  Reading reading;
  problem::Optimum top;
  for (const auto& [amplitude, set] : state_) {
    const auto [size, weight] = atlas_.occupation(set);
    const double probability = probability_of(amplitude);
    reading.means.add(values_of({size, weight}), probability);
    if (top.exceeded_by(weight)) reading.top_probability = 0;
    top.include(weight, size);
    if (top.attained_by(weight)) reading.top_probability += probability;
  }
  reading.top_weight = top.weight;
  return reading;
}

template <class Amplitude>
std::vector<Vertex> ListState<Amplitude>::likeliest() const {
  const auto likeliest = std::ranges::max_element(
      state_, {}, [](const Term<Amplitude>& term) { return probability_of(term.amplitude); });
  std::vector<Vertex> members;
  for_each_member(atlas_.maximal()[likeliest->set], [&](Vertex v) { members.push_back(v); });
  return members;
}

template <class Amplitude>
double ListState<Amplitude>::bytes() const {
  return atlas_.bytes() + drive_.bytes() + bytes_of(state_) + driven_.bytes();
}

template <class Amplitude>
void ListState<Amplitude>::forget() {
  SetTable sets(component_.blockade.words());
  for (const Term<Amplitude>& term : state_) sets.insert(atlas_.maximal()[term.set]);
  atlas_.forget();
  drive_.forget();
  for (SetId i = 0; i < sets.size(); ++i) state_[i].set = atlas_.enter(sets[i]).id;
}

template class ListState<double>;
template class ListState<std::complex<double>>;

}  // namespace misca::qca::sparse
