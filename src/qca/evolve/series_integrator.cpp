#include <algorithm>
#include <cmath>

#include "linalg/petsc_solvers.hpp"
#include "qca/evolve/integrator.hpp"
#include "qca/methods/liouvillian/propagator.hpp"

namespace misca::qca::evolve {
namespace {

using liouvillian::Propagator;

class SeriesIntegrator : public Integrator {
 public:
  // A real drive keeps the state symmetric.
  SeriesIntegrator(const linalg::Layout& layout, const Lindbladian& equation, int threads)
      : layout_(layout),
        propagator_(layout, equation, threads,
                    equation.energy.empty() ? liouvillian::Shape::symmetric
                                            : liouvillian::Shape::general) {}

  std::string name() const override { return mfn_type_ ? "mfn:" + *mfn_type_ : "series"; }

  Stretch advance(std::span<double> state, double now, std::span<const double> times,
                  const std::function<void()>& pause) override {
    // Each time on the way costs the series a set of weights and a diagonal.
    times = times.first(std::min<std::size_t>(times.size(), mfn_type_ ? 1 : 256));
    while (true) {
      const double longest = propagator_.longest_step();
      const auto reached =
          times.first(std::ranges::upper_bound(times, now + longest) - times.begin());
      const double ahead = times[0] - now;
      const double end =
          reached.empty() ? now + ahead / std::ceil(ahead / longest) : reached.back();
      Propagator::Watch watch;
      for (const double time : reached) watch.delays.push_back(time - now);
      if (!propagator_.try_step(state, end - now, workspace_, pause, &watch)) continue;
      return {end, std::move(watch.diagonals),
              std::sqrt(layout_.dimension()) * propagator_.error()};
    }
  }

 private:
  linalg::Layout layout_;
  Propagator propagator_;
  liouvillian::Workspace workspace_;
  std::optional<std::string> mfn_type_ = linalg::petsc_option("-mfn_type");
};

}  // namespace

std::unique_ptr<Integrator> series_integrator(const linalg::Layout& layout,
                                              const Lindbladian& equation, int threads) {
  return std::make_unique<SeriesIntegrator>(layout, equation, threads);
}

}  // namespace misca::qca::evolve
