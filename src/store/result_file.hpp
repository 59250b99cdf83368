#pragma once

#include <cstdint>
#include <filesystem>

#include "store/hdf5_table.hpp"
#include "store/header.hpp"

// The HDF5 file of a finished run, as docs/output.md describes it.
namespace misca::store {

/// Version 2 added the weights. A file without any stays in version 1, which every release reads.
inline constexpr std::int64_t format_version = 2;

class ResultFile;

/// Writes a result file on one rank. Rows and graphs must come in plan order.
class ResultWriter {
 public:
  /// The header must outlive it.
  ResultWriter(const std::filesystem::path& path, const Header& header);

  void add_row(const Row& row) { rows_.add(row); }
  void add_graph(const Row& graph_row) { graphs_.add(graph_row); }

  /// Copies a file of write_state to /states/ROW.
  void add_state(std::uint64_t row, const std::filesystem::path& state_file);
  /// Copies /states/ROW, if the other file has it.
  void keep_state(std::uint64_t row, const ResultFile& other);

  void finish();

 private:
  hpc::Hdf5Id file_;
  TableWriter rows_;
  TableWriter graphs_;
};

class ResultFile {
 public:
  /// Throws InputError if it is no result file, or one of a later format.
  explicit ResultFile(const std::filesystem::path& path);
  ResultFile(const ResultFile&) = delete;  // Its rows point at its schema.
  ResultFile& operator=(const ResultFile&) = delete;

  const std::filesystem::path& path() const { return path_; }
  const Header& header() const { return header_; }

  TableReader rows() const;
  TableReader graphs() const;

  /// The rows without their series.
  Rows cells() const;

  bool has_state(std::uint64_t row) const;

 private:
  std::filesystem::path path_;
  hpc::Hdf5Id file_;
  hpc::Hdf5Id states_;
  Header header_;
};

/// Whether `path` is an ordinary file that starts as HDF5 files do.
bool is_hdf5(const std::filesystem::path& path);

}  // namespace misca::store
