#include "commands/rydberg/placement.hpp"

#include <fmt/format.h>

#include "commands/rydberg/options.hpp"
#include "rydberg/layout/layout.hpp"
#include "rydberg/layout/rules.hpp"

namespace misca::commands {
namespace {

/// Atoms that blockade each other are between these distances in µm, and lattice constants are not.
constexpr double least_real_spacing = 2;
constexpr double greatest_real_spacing = 30;

std::optional<rydberg::Layout> find_layout(const sweep::Job& job, store::Row& row) {
  using rydberg::LayoutSource;
  const LayoutSource source = job.parameters.is("layout", "given")    ? LayoutSource::given
                              : job.parameters.is("layout", "search") ? LayoutSource::search
                                                                      : LayoutSource::automatic;
  rydberg::Layout layout = rydberg::lay_out(job.instance, source, job.seed, job.context);
  row.set("layout", std::string(layout.searched ? "search" : "given"));
  if (layout.verdict == rydberg::Layout::Verdict::realised) {
    if (!layout.remark.empty()) row.note(layout.remark + ".");
    return layout;
  }
  const bool proven = layout.verdict == rydberg::Layout::Verdict::impossible;
  row.flag(proven ? store::Status::impossible : store::Status::unproven,
           "There is no schedule, as " + layout.remark + ".");
  return std::nullopt;
}

bool is_real_spacing(double closest) {
  return closest >= least_real_spacing && closest <= greatest_real_spacing;
}

/// Whether the positions count as µm. A note tells where that is in doubt.
bool keeps_scale(const rydberg::Layout& layout, const rydberg::Register& atoms, store::Row& row) {
  const double closest = atoms.geometry().closest;
  if (layout.micrometres) {
    if (const auto doubt = doubt_about_unit(atoms.graph(), closest))
      row.note(*doubt + ", or let --spacing free choose it.");
    return true;
  }
  if (layout.searched || atoms.graph().edge_count() == 0 || !is_real_spacing(closest)) return false;
  row.note("The positions have no unit, and were taken for um; --spacing rescales them.");
  return true;
}

}  // namespace

std::optional<std::string> doubt_about_unit(const Graph& graph, double closest) {
  if (graph.edge_count() == 0 || is_real_spacing(closest)) return {};
  return fmt::format(
      "The positions were taken for um, which puts the closest atoms {:.4g} um apart. If they are "
      "in lattice units or another unit, give that distance in um with --spacing",
      closest);
}

std::optional<PlacedAtoms> place_and_tune(const sweep::Job& job, const rydberg::Device& device,
                                          store::Row& row) {
  using rydberg::Leeway;
  const std::optional<rydberg::Layout> layout = find_layout(job, row);
  if (!layout) return std::nullopt;
  const bool tails = job.parameters.is("tails", "all");
  rydberg::Register atoms(job.problem, layout->positions, tails);
  rydberg::FixedSettings fixed = fixed_settings_of(job.parameters);
  Leeway leeway = fixed.spacing || fixed.interaction ? Leeway::bend : Leeway::enlarge;
  if (leeway == Leeway::enlarge && !job.parameters.is("spacing", "free") &&
      keeps_scale(*layout, atoms, row)) {
    fixed.spacing = atoms.geometry().closest;
    leeway = Leeway::round;
  }
  rydberg::Tuned tuned = rydberg::choose_settings(atoms, fixed, device, job.context);

  const std::vector<rydberg::Position> wanted = atoms.positions_at(tuned.settings.longest_edge());
  if (auto fitted = rydberg::fit_to_rules(job.graph(), wanted, device, leeway, job.context)) {
    const rydberg::Geometry before(job.graph(), wanted);
    atoms = rydberg::Register(job.problem, std::move(*fitted), tails);
    const rydberg::Geometry& after = atoms.geometry();
    if (leeway != Leeway::enlarge || after.gap < 0.97 * before.gap) {
      row.note(fmt::format(
          "The atoms were moved to keep the device's rules, which took the spacing from {:.4g} to "
          "{:.4g} um and the gap from {:.4g} to {:.4g}.",
          before.closest, after.closest, before.gap, after.gap));
    }
    fixed.level = tuned.settings.level;
    fixed.spacing = after.closest;
    fixed.interaction.reset();
    tuned = rydberg::choose_settings(atoms, fixed, device, job.context);
  }
  if (leeway == Leeway::round &&
      !rydberg::broken_rules(atoms.positions_at(tuned.settings.longest_edge()), device).empty())
    row.note(
        "Real positions are only rounded; --spacing free lets them move into the device's rows.");
  return PlacedAtoms{std::move(atoms), fixed, tuned};
}

}  // namespace misca::commands
