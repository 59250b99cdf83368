#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "store/dataset.hpp"
#include "store/row.hpp"

// Rows in HDF5: one dataset for each column, and for each series a group with `values` and
// `offsets`, where row i has values[offsets[i] : offsets[i + 1]].
namespace misca::store {

class TableWriter {
 public:
  /// The schema must outlive it. The groups must exist, and may be the same.
  TableWriter(const Schema& schema, hpc::Hdf5Id column_group, hpc::Hdf5Id series_group);

  void add(const Row& row);
  void finish();

 private:
  struct Ragged {
    hpc::Hdf5Id group;
    DatasetWriter values;
    DatasetWriter offsets;
  };

  const Schema& schema_;
  hpc::Hdf5Id column_group_;
  hpc::Hdf5Id series_group_;
  std::vector<DatasetWriter> columns_;
  std::vector<Ragged> series_;
};

Schema read_schema(hid_t column_group, hid_t series_group);

class TableReader {
 public:
  /// The schema must outlive it and its rows. Without a group of series they come back empty,
  /// as do the last columns and series if they are later than the file.
  TableReader(const Schema& schema, hid_t column_group, std::optional<hid_t> series_group);

  /// Nothing after the last row.
  std::optional<Row> next();

 private:
  struct Ragged {
    DatasetReader values;
    DatasetReader offsets;
    std::int64_t position = 0;
  };

  const Schema* schema_;
  std::vector<DatasetReader> columns_;
  std::vector<Ragged> series_;
  std::uint64_t left_;
};

}  // namespace misca::store
