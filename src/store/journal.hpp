#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string_view>
#include <vector>

#include "base/bytes.hpp"
#include "base/file.hpp"
#include "store/header.hpp"
#include "store/row.hpp"

namespace misca::store {

/// The finished rows of an unfinished run, in a file that only grows. Each record has a checksum,
/// so whatever a crash or a bad disk spoils is skipped, and costs only the rows that it held.
class Journal {
 public:
  /// Creates or replaces the file, whole or not at all, with the rows that it takes over.
  static void create(const std::filesystem::path& path, Header header, const Rows& rows = {});

  Journal(const std::filesystem::path& path, base::File::Mode mode);

  const Header& header() const { return header_; }

  /// The bytes that were skipped between sound records. A torn end does not count.
  std::uint64_t damaged_bytes() const { return damaged_bytes_; }

  std::uint64_t row_count() const { return row_count_; }
  bool has_row(std::uint64_t row) const { return row < rows_.size() && rows_[row] != 0; }
  bool has_graph(std::uint64_t graph) const {
    return graph < graphs_.size() && graphs_[graph] != 0;
  }

  Row graph(std::uint64_t graph) const;

  /// In plan order.
  void each_row(const RowVisitor& visit) const;

  void add_launch(const Launch& launch);
  void add_row(std::uint64_t row, std::string_view packed) { append(Content::row, row, packed); }
  void add_graph(std::uint64_t at, std::string_view packed) { append(Content::graph, at, packed); }

  /// Makes what was added durable. The one call that may overlap with others.
  void sync() const { file_.sync(); }

 private:
  enum class Content : std::uint32_t { header, launch, row, graph };
  struct Frame;

  static base::Bytes framed(Content content, std::uint64_t number, std::string_view payload);
  std::optional<Frame> read_record(std::uint64_t offset, base::Bytes& payload) const;
  std::uint64_t next_marker(std::uint64_t offset) const;
  base::Bytes payload_at(std::uint64_t offset) const;
  void append(Content content, std::uint64_t number, std::string_view payload);
  void admit(Content content, std::uint64_t number, std::uint64_t offset, std::string_view payload);

  std::filesystem::path path_;
  base::File file_;
  Header header_;
  std::vector<std::uint64_t> rows_;    ///< Offsets by number; 0 if absent.
  std::vector<std::uint64_t> graphs_;  ///< Likewise.
  std::uint64_t row_count_ = 0;
  std::uint64_t end_ = 0;
  std::uint64_t damaged_bytes_ = 0;
};

}  // namespace misca::store
