#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "hpc/context.hpp"
#include "qca/methods/liouvillian/propagator.hpp"
#include "qca/operators/configurations.hpp"
#include "qca/outcome.hpp"
#include "qca/protocol.hpp"

namespace misca::qca::liouvillian {

/// The automaton on distributed density matrices. Stage 0 is the first relaxation, and cycle r is
/// the drive 2r − 1 and the relaxation 2r. All is collective. Call check_stages and require_room
/// first.
class Stages {
 public:
  enum class Domain : std::uint8_t {
    all,        ///< A state is any matrix.
    reachable,  ///< A state is a sum of those that the start leads to, which is faster.
  };

  Stages(const Problem& problem, const Protocol& protocol, const hpc::Context& context,
         Domain domain = Domain::reachable);

  const Configurations& space() const { return space_; }
  const Layout& layout() const { return layout_; }

  /// The state before stage 0.
  std::vector<double> initial() const {
    return layout_.projector(space_.row_of(protocol_.initial));
  }

  double duration(std::uint64_t stage) const;

  /// Runs what `remains` of a stage, as Propagator::advance does.
  void advance(std::uint64_t stage, std::span<double> state, double& remains,
               const std::function<void()>& pause);

  /// Runs a whole stage, unless asked to stop.
  void run(std::uint64_t stage, std::span<double> state);

  /// y ← (T − 1) x, where T is the first cycle.
  void change(std::span<const double> x, std::span<double> y);

  /// An estimate of the error that a cycle makes on a matrix of norm 1.
  double rounding_error() const;

  /// The readings, of which the first is P_MIS.
  std::vector<double> observe(std::span<const double> state) const {
    return space_.observe(layout_.diagonal(state));
  }

  /// Frees the memory of three matrices until the next stage.
  void release() { workspace_ = {}; }

 private:
  const Graph& graph() const { return space_.basis().graph(); }
  Propagator& drive_of(std::uint64_t stage);
  void mirror(std::span<double> state);

  Protocol protocol_;
  const hpc::Context& context_;
  Configurations space_;
  Layout layout_;

  /// Under a real drive X stays symmetric. A jump changes the same vertex in the row and the
  /// column, which keeps their order, so the lower triangle can relax on its own.
  bool folds_;
  Propagator relaxation_;
  Driver driver_;  ///< With weights it depends on the angle.
  std::optional<Propagator> drive_;
  Workspace workspace_;
};

}  // namespace misca::qca::liouvillian
