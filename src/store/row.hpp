#pragma once

#include <concepts>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "store/schema.hpp"

namespace misca::store {

/// In rising order of gravity.
enum class Status : std::uint8_t { ok, unproven, censored, impossible, too_large, unconverged };

std::string_view name_of(Status status);

/// One row of results, by the names in its schema. What was never set is unknown.
class Row {
 public:
  explicit Row(const Schema& schema);

  /// NaN means unknown, as does an empty optional.
  void set(std::string_view column, double value);
  void set(std::string_view column, std::string value);
  template <std::integral Integer>
  void set(std::string_view column, Integer value) {
    set_cell(column, static_cast<std::int64_t>(value));
  }
  template <class T>
  void set(std::string_view column, const std::optional<T>& value) {
    value ? set(column, *value) : set_cell(column, {});
  }
  void set_cell(std::string_view column, Cell cell);
  void set_cell(std::size_t column, Cell cell);

  /// The array must have the element type that the series was declared with.
  void set_series(std::string_view name, Array values);

  /// Says why the row is not `ok`, in a sentence that becomes a warning and goes in the `note`
  /// column. The gravest status stays.
  void flag(Status status, std::string_view why);

  /// A warning that leaves the status as it is. An empty or repeated one is dropped.
  void note(std::string_view remark);
  bool notes(std::string_view words) const { return text("note").find(words) != std::string::npos; }

  const Schema& schema() const { return *schema_; }
  const Cell& cell(std::string_view column) const;
  std::optional<double> number(std::string_view column) const;
  std::string text(std::string_view column) const;
  std::uint64_t index(std::string_view column) const;
  Status status() const;

  template <class T>
  const std::vector<T>& series(std::string_view name) const {
    return std::get<std::vector<T>>(arrays[position_of(name, schema_->series)]);
  }

  std::vector<Cell> cells;    ///< By column.
  std::vector<Array> arrays;  ///< By series.

  auto fields() { return std::tie(cells, arrays); }

 private:
  const Schema* schema_;
};

/// The row that base::pack turned into `bytes`.
Row unpack_row(std::string_view bytes, const Schema& schema);

using RowVisitor = std::function<void(const Row&)>;

/// Hands rows to a visitor in order, each time it is called.
using Rows = std::function<void(const RowVisitor&)>;

}  // namespace misca::store
