#include "qca/methods/liouvillian/modelling.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "qca/methods/exact/forecast.hpp"
#include "qca/methods/liouvillian/cost.hpp"
#include "qca/methods/liouvillian/stages.hpp"
#include "qca/methods/liouvillian/tempering.hpp"

namespace misca::qca::liouvillian {
namespace {

/// Stages on vectors that are dealt to the ranks by elements, as the model wants, and not by rows.
class ModelledCycle : public LinearCycle {
 public:
  ModelledCycle(const Part& part, const hpc::Context& context)
      : part_(part),
        context_(context),
        // Copies of the state on its way between the two divisions, and a shake's own stages.
        bytes_(require_room(part.graph, part.protocol, 5, 0, context,
                            "Try more ranks, or give --cycles.")),
        stages_(part.graph, part.protocol, context),
        rows_{stages_.layout().offset(), stages_.layout().offset() + stages_.layout().size()},
        elements_(context.team.part(ModelledCycle::dimension())) {}

  const Configurations& space() const { return stages_.space(); }
  std::uint64_t dimension() const override {
    return std::uint64_t{space().size()} * space().size();
  }
  double bytes() const override { return bytes_; }
  double noise() const override { return stages_.rounding_error(); }
  double trace_gain() const override { return std::sqrt(space().size()); }

  std::vector<double> start() override {
    std::vector<double> state = stages_.initial();
    stages_.run(0, state);
    return deal(state, rows_, elements_);
  }

  std::vector<double> change(std::span<const double> state) override {
    return change_by(stages_, state);
  }

  std::vector<double> observe(std::span<const double> state) override {
    return stages_.observe(deal(state, elements_, rows_));
  }

  std::vector<double> shake(std::span<const double> state) override {
    stages_.release();
    Stages violent(part_.graph, tempered(part_.protocol), context_);
    return change_by(violent, state);
  }

 private:
  std::vector<double> change_by(Stages& stages, std::span<const double> state) const {
    std::vector<double> change(rows_.size());
    stages.change(deal(state, elements_, rows_), change);
    return deal(change, rows_, elements_);
  }

  /// From one division of a vector into consecutive parts to another.
  std::vector<double> deal(std::span<const double> values, hpc::Range held,
                           hpc::Range wanted) const {
    const hpc::Team& team = context_.team;
    std::vector<double> result(wanted.size());
    const auto overlap = [](hpc::Range a, hpc::Range b) {
      const std::uint64_t begin = std::max(a.begin, b.begin);
      return hpc::Range{begin, std::max(begin, std::min(a.end, b.end))};
    };
    const std::vector<base::Bytes> divisions = team.gather(base::pack(std::pair(held, wanted)));
    std::vector<MPI_Request> requests;
    for (int rank = 0; rank < team.size(); ++rank) {
      const auto [has, wants] = base::unpack<std::pair<hpc::Range, hpc::Range>>(divisions[rank]);
      const hpc::Range given = overlap(held, wants);
      const hpc::Range taken = overlap(has, wanted);
      if (given.size() > 0 && rank == team.rank()) {
        std::copy_n(&values[given.begin - held.begin], given.size(),
                    &result[given.begin - wanted.begin]);
        continue;
      }
      if (given.size() > 0) {
        MPI_Isend(&values[given.begin - held.begin], static_cast<int>(given.size()), MPI_DOUBLE,
                  rank, 0, team.comm(), &requests.emplace_back());
      }
      if (taken.size() > 0) {
        MPI_Irecv(&result[taken.begin - wanted.begin], static_cast<int>(taken.size()), MPI_DOUBLE,
                  rank, 0, team.comm(), &requests.emplace_back());
      }
    }
    if (!requests.empty())
      MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
    return result;
  }

  const Part& part_;
  const hpc::Context& context_;
  double bytes_;
  Stages stages_;
  hpc::Range rows_;
  hpc::Range elements_;
};

}  // namespace

Outcome model_cycles(Vertex size, std::span<const Part> parts, const Question& question,
                     const hpc::Context& context) {
  std::vector<Factor> factors;
  std::vector<Configurations> spaces;
  for (const Part& part : parts) {
    ModelledCycle cycle(part, context);
    factors.push_back({CycleModel(cycle, {}, context, fmt::format("model-{}", factors.size())),
                       part.copies.size()});
    spaces.push_back(cycle.space());
  }
  Outcome outcome = forecast(factors, question);
  std::vector<MaximalSets> sets;
  for (std::size_t p = 0; p < parts.size(); ++p) {
    outcome.mis_size += parts[p].copies.size() * spaces[p].mis_size();
    CycleModel& model = factors[p].model;
    sets.push_back(maximal_sets_of(spaces[p], model.readings(outcome.cycles)));
    sets.back().limit = maximal_sets_of(spaces[p], model.readings(std::nullopt)).probability;
  }
  if (outcome.p_mis) outcome.maximal_sets = join_maximal_sets(size, parts, sets);
  return outcome;
}

}  // namespace misca::qca::liouvillian
