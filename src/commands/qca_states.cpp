#include "commands/qca_states.hpp"

#include <fmt/format.h>

#include "store/state_file.hpp"

namespace misca::commands {

std::vector<store::Column> mean_columns(std::string_view when, std::string_view error) {
  std::vector<store::Column> columns;
  for (const auto& [name, meaning, value] : qca::observables) {
    columns.push_back(
        {std::string(name), store::Kind::real, fmt::format("The mean {} {}.", meaning, when)});
    columns.push_back({fmt::format("{}_err", name), store::Kind::real,
                       fmt::format("{} of {}.", error, name), "", false});
  }
  return columns;
}

void store_means(const qca::MeanEstimates& means, store::Row& row) {
  for (std::size_t i = 0; i < means.size(); ++i) {
    row.set(qca::observables[i].name, means[i].value);
    row.set(fmt::format("{}_err", qca::observables[i].name), means[i].error);
  }
}

std::vector<store::Series> likeliest_series(const std::string& group, std::string_view which,
                                            std::string_view when) {
  return {
      {group + "/bits", store::Element::text, fmt::format("{}. Character i is vertex i.", which)},
      {group + "/probability", store::Element::real,
       fmt::format("The probability of each {}.", when)}};
}

void store_likeliest(const std::string& group, qca::LikelySets sets, store::Row& row) {
  row.set_series(group + "/bits", std::move(sets.bits));
  row.set_series(group + "/probability", std::move(sets.probability));
}

qca::StateSink state_sink(const sweep::Job& job) {
  if (!job.parameters.flag("save-state")) return {};
  return [&job](const qca::DensityMatrix& rho) {
    const auto row = [&](std::size_t k) {
      std::vector<std::uint8_t> occupations(rho.vertices);
      for (const Vertex v : rho.occupied(k)) occupations[v] = 1;
      return store::StateRow(rho.elements(k), occupations);
    };
    store::write_state(job.state_file, job.context.team, rho.order, rho.vertices, rho.rows, row);
  };
}

}  // namespace misca::commands
