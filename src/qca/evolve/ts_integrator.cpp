// PETSc controls the error of each step, and not that of the result. So two runs go side by side,
// the second with at most half the step and 1/16 of the tolerance, and their distance is its error.

#include <fmt/format.h>
#include <petscts.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "linalg/petsc_solvers.hpp"
#include "linalg/shell_matrix.hpp"
#include "misca/errors.hpp"
#include "qca/evolve/integrator.hpp"
#include "qca/methods/liouvillian/generator.hpp"
#include "qca/operators/assembled.hpp"

namespace misca::qca::evolve {
namespace {

/// The linear solves take a smaller du/dt for 0. Rounding leaves about as much.
constexpr double least_slope = 1e-16;

/// What a method can reach in some thousands of steps, by its order.
double default_tolerance(const std::string& type) {
  if (type == TSBEULER) return 1e-6;
  return type == TSBDF || type == TSCN || type == TSTHETA || type == TSALPHA ? 1e-8 : 1e-9;
}

bool has_type(void* object, const char* type) {
  PetscBool same = PETSC_FALSE;
  MISCA_PETSC(PetscObjectTypeCompare(static_cast<PetscObject>(object), type, &same));
  return same == PETSC_TRUE;
}

/// One TS with its own state.
class TsRun {
 public:
  /// `assembled` is null for an explicit method. A `refinement` of 2 makes it the second run.
  TsRun(const linalg::Layout& layout, linalg::LinearMap generator, Mat assembled, double first_step,
        int refinement)
      : generator_(std::move(generator)),
        refinement_(refinement),
        assembled_(assembled),
        jacobian_(layout.team(), layout.size(), [this](auto x, auto y) { apply_jacobian(x, y); }),
        state_(layout.size()),
        view_(jacobian_.view(state_)) {
    MISCA_PETSC(TSCreate(layout.team().comm(), solver_.out()));
    MISCA_PETSC(TSSetProblemType(solver_, TS_LINEAR));
    MISCA_PETSC(TSSetType(solver_, TSARKIMEX));
    MISCA_PETSC(TSARKIMEXSetType(solver_, TSARKIMEX5));
    MISCA_PETSC(TSARKIMEXSetFullyImplicit(solver_, PETSC_TRUE));
    assembled == nullptr ? describe_explicitly() : describe_implicitly();
    MISCA_PETSC(TSSetTimeStep(solver_, first_step));
    const std::string type = linalg::petsc_option("-ts_type").value_or(TSARKIMEX);
    tolerance_ = default_tolerance(type);
    MISCA_PETSC(TSSetTolerances(solver_, tolerance_, nullptr, tolerance_, nullptr));
    MISCA_PETSC(TSSetMaxSteps(solver_, std::numeric_limits<PetscInt>::max()));
    MISCA_PETSC(TSSetMaxSNESFailures(solver_, 1000));
    MISCA_PETSC(TSSetErrorIfStepFails(solver_, PETSC_FALSE));
    MISCA_PETSC(TSSetFromOptions(solver_));
    MISCA_PETSC(TSSetExactFinalTime(solver_, TS_EXACTFINALTIME_MATCHSTEP));
    MISCA_PETSC(TSGetTimeStep(solver_, &step_));
    TSAdapt adapt = nullptr;
    MISCA_PETSC(TSGetAdapt(solver_, &adapt));
    // PETSc would keep the first step of these for ever, which suits only one that the user chose.
    // The option for that has two names, and PETSc replaces the older one when it first reads it.
    if ((type == TSBEULER || type == TSCN || type == TSTHETA) && step_ == first_step &&
        !linalg::petsc_option("-ts_adapt_type"))
      MISCA_PETSC(TSAdaptSetType(adapt, TSADAPTBASIC));

    double absolute = 0;
    MISCA_PETSC(TSGetTolerances(solver_, &absolute, nullptr, &tolerance_, nullptr));
    const double tighter = std::pow(refinement, 4);
    MISCA_PETSC(
        TSSetTolerances(solver_, absolute / tighter, nullptr, tolerance_ / tighter, nullptr));
    adapts_ = !has_type(adapt, TSADAPTNONE);
  }

  std::string name() const {
    TSType type = nullptr;
    MISCA_PETSC(TSGetType(solver_, &type));
    return fmt::format("ts:{}", type);
  }

  void require_room(double taken, const hpc::Context& context) const {
    if (assembled_ != nullptr)
      linalg::require_factors_fit(linear_solver(), assembled_, taken, context);
  }

  /// What may be wrong in both runs alike.
  double tolerance() const { return adapts_ ? tolerance_ : 0; }
  std::span<double> state() { return state_; }

  void advance(double from, double to) {
    MISCA_PETSC(TSSetTime(solver_, from));
    const double steps = refinement_ * std::ceil((to - from) / step_ * (1 - 1e-12));
    if (!adapts_ || !started_) MISCA_PETSC(TSSetTimeStep(solver_, (to - from) / steps));
    started_ = true;
    if (adapts_ && refinement_ > 1) solve_until((from + to) / 2);
    solve_until(to);
  }

 private:
  static TsRun& self(void* context) { return *static_cast<TsRun*>(context); }

  KSP linear_solver() const {
    KSP linear = nullptr;
    MISCA_PETSC(TSGetKSP(solver_, &linear));
    return linear;
  }

  /// The Jacobian of u̇ − 𝓛u is shift − 𝓛.
  void apply_jacobian(std::span<const double> x, std::span<double> y) const {
    generator_(x, y);
    for (std::size_t i = 0; i < y.size(); ++i) y[i] = shift_ * x[i] - y[i];
  }

  /// out ← −𝓛u.
  PetscErrorCode apply_negated(Vec u, Vec out) {
    const double shift = std::exchange(shift_, 0);
    const PetscErrorCode code = MatMult(jacobian_, u, out);
    shift_ = shift;
    return code;
  }

  void describe_explicitly() {
    const auto slope = [](TS, PetscReal, Vec u, Vec out, void* context) {
      const PetscErrorCode code = self(context).apply_negated(u, out);
      return code != 0 ? code : VecScale(out, -1);
    };
    MISCA_PETSC(TSSetRHSFunction(solver_, nullptr, slope, this));
  }

  void describe_implicitly() {
    const auto residual = [](TS, PetscReal, Vec u, Vec slope, Vec out, void* context) {
      const PetscErrorCode code = self(context).apply_negated(u, out);
      return code != 0 ? code : VecAXPY(out, 1, slope);
    };
    const auto jacobian = [](TS, PetscReal, Vec, Vec, PetscReal shift, Mat shell, Mat,
                             void* context) {
      return self(context).jacobian_.guard([&] {
        // Later versions of PETSc scale the matrix to find the first slope. Assembling undoes that.
        MISCA_PETSC(MatAssemblyBegin(shell, MAT_FINAL_ASSEMBLY));
        MISCA_PETSC(MatAssemblyEnd(shell, MAT_FINAL_ASSEMBLY));
        self(context).set_shift(shift);
      });
    };
    linalg::subtract_from(0, assembled_, shifted_);
    MISCA_PETSC(TSSetIFunction(solver_, nullptr, residual, this));
    MISCA_PETSC(TSSetIJacobian(solver_, jacobian_, shifted_, jacobian, this));
    if (linalg::petsc_option("-pc_type") == PCLU) linalg::prefer_lu(linear_solver());
    MISCA_PETSC(KSPSetTolerances(linear_solver(), 1e-10, least_slope, PETSC_DEFAULT, 1000));
  }

  // The factors for one step precondition those of about its length.
  void set_shift(double shift) {
    shift_ = shift;
    const double allowed = has_type(linear_solver(), KSPPREONLY) ? 0 : 0.25 * shift;
    if (std::abs(shift - factorised_shift_) > allowed)
      linalg::subtract_from(factorised_shift_ = shift, assembled_, shifted_);
  }

  void solve_until(double time) {
    MISCA_PETSC(TSSetMaxTime(solver_, time));
    MISCA_PETSC(TSSetConvergedReason(solver_, TS_CONVERGED_ITERATING));
    jacobian_.check(TSSolve(solver_, view_), "TSSolve");
    TSConvergedReason reason = TS_CONVERGED_ITERATING;
    MISCA_PETSC(TSGetConvergedReason(solver_, &reason));
    if (reason != TS_CONVERGED_TIME) {
      throw Unconverged(fmt::format("PETSc's time evolution ended with {} before t = {:.6g}",
                                    TSConvergedReasons[reason], time));
    }
  }

  linalg::LinearMap generator_;
  int refinement_;
  Mat assembled_;
  linalg::ShellMatrix jacobian_;
  linalg::Matrix shifted_;
  std::vector<double> state_;
  linalg::Vector view_;
  hpc::Owned<TS, TSDestroy> solver_;
  double shift_ = 0;
  double factorised_shift_ = 0;
  double step_ = 0;
  double tolerance_ = 0;
  bool adapts_ = false;
  bool started_ = false;
};

class TsIntegrator : public Integrator {
 public:
  TsIntegrator(const linalg::Layout& layout, const Lindbladian& equation, double taken,
               const hpc::Context& context)
      : layout_(layout), generator_(layout, equation, context.threads) {
    if (!asks_for_explicit_ts()) {
      assembled_ = linalg::distributed_matrix(
          layout.team(), AssembledLiouvillian(equation, layout.dimension()).rows(layout.rows()));
    }
    const auto product = [this](auto x, auto y) {
      (*pause_)();
      generator_.apply(x, y);
    };
    const double step = 0.01 / (generator_.fastest_decay() + generator_.fastest_rotation());
    coarse_ = std::make_unique<TsRun>(layout, product, assembled_, step, 1);
    fine_ = std::make_unique<TsRun>(layout, product, assembled_, step, 2);
    // Each run has factors of its own, and so half of what is left.
    fine_->require_room(std::isinf(context.memory) ? taken : (taken + context.memory) / 2, context);
  }

  std::string name() const override { return fine_->name(); }

  Stretch advance(std::span<double> state, double now, std::span<const double> times,
                  const std::function<void()>& pause) override {
    const bool first = std::exchange(pause_, &pause) == nullptr;
    for (TsRun* run : {coarse_.get(), fine_.get()}) {
      if (first) std::ranges::copy(state, run->state().begin());
      run->advance(now, times[0]);
    }
    std::ranges::copy(fine_->state(), state.begin());
    const std::vector<double> rough = layout_.diagonal(coarse_->state());
    Stretch stretch{
        times[0], {layout_.diagonal(state)}, fine_->tolerance() + 10 * least_slope * times[0]};
    for (std::size_t k = 0; k < rough.size(); ++k)
      stretch.error += std::abs(rough[k] - stretch.populations[0][k]);
    return stretch;
  }

 private:
  linalg::Layout layout_;
  liouvillian::Generator generator_;
  linalg::Matrix assembled_;
  const std::function<void()>* pause_ = nullptr;
  std::unique_ptr<TsRun> coarse_;
  std::unique_ptr<TsRun> fine_;
};

}  // namespace

bool asks_for_explicit_ts() {
  const std::string type = linalg::petsc_option("-ts_type").value_or("");
  return type == TSEULER || type == TSRK || type == TSSSP || type == TSGLEE;
}

std::unique_ptr<Integrator> ts_integrator(const linalg::Layout& layout, const Lindbladian& equation,
                                          double taken, const hpc::Context& context) {
  return std::make_unique<TsIntegrator>(layout, equation, taken, context);
}

}  // namespace misca::qca::evolve
