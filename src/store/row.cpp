#include "store/row.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

#include "base/bytes.hpp"

namespace misca::store {
namespace {

constexpr std::array<std::string_view, 6> status_names{"ok",         "unproven",  "censored",
                                                       "impossible", "too_large", "unconverged"};

/// The one form in which a column of this kind holds the value.
Cell normalised(Cell cell, const Column& column) {
  if (std::holds_alternative<std::monostate>(cell)) return cell;
  const auto* text = std::get_if<std::string>(&cell);
  if ((text != nullptr) != (column.kind == Kind::text)) {
    throw std::logic_error("a value of the wrong type for the column " + column.name);
  }
  if (text != nullptr) return text->empty() ? Cell() : cell;
  if (column.kind == Kind::index) return cell;
  const auto* whole = std::get_if<std::int64_t>(&cell);
  const double value = whole != nullptr ? static_cast<double>(*whole) : std::get<double>(cell);
  if (std::isnan(value)) return {};
  const bool exact_count = std::abs(value) <= 0x1p53 && value == std::floor(value);
  if (column.kind == Kind::count && exact_count) return static_cast<std::int64_t>(value);
  return value;
}

}  // namespace

std::string_view name_of(Status status) { return status_names[static_cast<std::size_t>(status)]; }

Row::Row(const Schema& schema) : cells(schema.columns.size()), schema_(&schema) {
  arrays.reserve(schema.series.size());
  for (const Series& series : schema.series) arrays.push_back(empty_array(series.element));
}

void Row::set(std::string_view column, double value) { set_cell(column, value); }

void Row::set(std::string_view column, std::string value) { set_cell(column, std::move(value)); }

void Row::set_cell(std::string_view column, Cell cell) {
  set_cell(position_of(column, schema_->columns), std::move(cell));
}

void Row::set_cell(std::size_t column, Cell cell) {
  cells[column] = normalised(std::move(cell), schema_->columns[column]);
}

void Row::set_series(std::string_view name, Array values) {
  Array& array = arrays[position_of(name, schema_->series)];
  if (array.index() != values.index()) {
    throw std::logic_error("values of the wrong type for the series " + std::string(name));
  }
  array = std::move(values);
}

void Row::flag(Status status, std::string_view why) {
  set("status", std::string(name_of(std::max(status, this->status()))));
  note(why);
}

void Row::note(std::string_view remark) {
  if (notes(remark)) return;
  std::string all = text("note");
  if (!all.empty()) all += all.ends_with('.') ? " " : "; ";
  set("note", all.append(remark));
}

const Cell& Row::cell(std::string_view column) const {
  return cells[position_of(column, schema_->columns)];
}

std::optional<double> Row::number(std::string_view column) const { return number_in(cell(column)); }

std::string Row::text(std::string_view column) const {
  const auto* value = std::get_if<std::string>(&cell(column));
  return value != nullptr ? *value : "";
}

std::uint64_t Row::index(std::string_view column) const {
  return std::get<std::int64_t>(cell(column));
}

Status Row::status() const {
  const auto* found = std::find(status_names.begin(), status_names.end(), text("status"));
  return found == status_names.end() ? Status::ok
                                     : static_cast<Status>(found - status_names.begin());
}

Row unpack_row(std::string_view bytes, const Schema& schema) {
  Row row(schema);
  base::unpack_from(bytes, row);
  return row;
}

}  // namespace misca::store
