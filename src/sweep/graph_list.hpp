#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "base/file.hpp"
#include "sweep/request.hpp"
#include "sweep/task.hpp"

namespace misca::sweep {

/// Hands `accept` the graphs of a name, a result file or anything that graph::read_graphs takes.
void read_source(const std::string& source, const graph::ReadOptions& options,
                 const std::function<void(graph::Instance)>& accept);

/// The graphs of a plan, without holding them: files are read once into a scratch file, and random
/// graphs are only recipes.
class GraphList {
 public:
  /// What is known of a graph without building it.
  struct Entry {
    std::string name;
    Vertex n = 0;
    double edges = 0;
    std::uint64_t seed = 0;
    std::optional<double> radius;
    std::optional<graph::Recipe> recipe;
  };

  /// Reads every source. Throws InputError for a bad one, or past `max_graphs`.
  GraphList(GraphRequest request, double max_graphs);

  std::uint64_t size() const { return request_.seeds.size() * per_seed(); }
  Entry entry(std::uint64_t index) const;
  GraphParcel parcel(std::uint64_t index) const;

  /// A fingerprint of each source, by which a resumed run notices a changed file.
  const std::vector<store::Input>& inputs() const { return inputs_; }

 private:
  struct Spooled {
    std::uint64_t offset;  ///< Of the name, which the packed graph follows.
    std::uint64_t packed_bytes;
    std::uint64_t edges;
    std::optional<double> radius;
    std::uint32_t name_bytes;
    Vertex n;
  };

  std::uint64_t per_seed() const { return spooled_.size() + random_count_; }
  void add_source(const std::string& source);
  std::uint64_t spool(graph::Instance& instance);
  base::Bytes unspool(std::uint64_t offset, std::uint64_t length) const;
  graph::Recipe recipe(std::uint64_t index) const;
  void check_listed_weights(Vertex n, const std::string& name) const;
  void require_room(double graphs_per_seed) const;

  GraphRequest request_;
  double max_graphs_;
  std::uint64_t random_count_ = 0;
  std::optional<base::File> spool_;
  std::uint64_t spool_bytes_ = 0;
  std::vector<Spooled> spooled_;
  std::vector<store::Input> inputs_;
};

}  // namespace misca::sweep
