#include "commands/wave_function.hpp"

#include <array>

#include "commands/lists.hpp"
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
  return mapped(score_fields, [](const ScoreField& field) {
    return store::Column{field.name, store::Kind::real, field.description};
  });
}

std::vector<store::Series> score_series(const std::string& group) {
  return mapped(score_fields, [&](const ScoreField& field) {
    return store::Series{group + "/" + field.name, store::Element::real, field.description};
  });
}

void store_wave_function(const sweep::Job& job, const problem::Optimum& optimum,
                         const std::string& group, std::span<const qca::rivals::Score> scores,
                         qca::Statistics statistics, store::Row& row) {
  store_optimum(optimum, row);
  for (const ScoreField& field : score_fields) {
    row.set(field.name, scores.back().*field.value);
    row.set_series(group + "/" + field.name, mapped(scores, field.value));
  }
  store_statistics(job.problem, optimum, std::move(statistics), row);
}

}  // namespace misca::commands
