#include "commands/wave_function.hpp"

#include <array>

#include "commands/optimum.hpp"
#include "commands/statistics.hpp"

namespace misca::commands {
namespace {

struct ScoreField {
  const char* name;
  const char* description;
  double qca::rivals::Score::*value;
};

constexpr std::array score_fields{
    ScoreField{"p_mis", "The probability of a maximum (with weights, heaviest) independent set.",
               &qca::rivals::Score::p_mis},
    ScoreField{"p_mis_filled",
               "The same after free vertices are added to the measured set in a random order.",
               &qca::rivals::Score::p_mis_filled},
    ScoreField{"mean_size", "The mean size of the measured set.", &qca::rivals::Score::mean_size},
    ScoreField{"mean_weight", "Its mean weight.", &qca::rivals::Score::mean_weight}};

}  // namespace

std::vector<store::Column> score_columns() {
  std::vector<store::Column> columns;
  columns.reserve(score_fields.size());
  for (const ScoreField& field : score_fields)
    columns.push_back({field.name, store::Kind::real, field.description});
  return columns;
}

std::vector<store::Series> score_series(const std::string& group) {
  std::vector<store::Series> series;
  series.reserve(score_fields.size());
  for (const ScoreField& field : score_fields)
    series.push_back({group + "/" + field.name, store::Element::real, field.description});
  return series;
}

void store_wave_function(const sweep::Job& job, const problem::Optimum& optimum,
                         const std::string& group, std::span<const qca::rivals::Score> scores,
                         qca::Statistics statistics, store::Row& row) {
  store_optimum(optimum, row);
  for (const ScoreField& field : score_fields) {
    std::vector<double> values;
    for (const qca::rivals::Score& score : scores) values.push_back(score.*field.value);
    row.set(field.name, values.back());
    row.set_series(group + "/" + field.name, std::move(values));
  }
  store_statistics(job.problem, optimum, std::move(statistics), row);
}

}  // namespace misca::commands
