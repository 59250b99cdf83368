#include "store/hdf5_table.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

namespace misca::store {
namespace {

constexpr std::array<std::string_view, 4> kind_names{"real", "count", "index", "text"};
constexpr std::array kind_elements{Element::real, Element::real, Element::integer, Element::text};

Column read_column(hid_t group, const std::string& name) {
  const hpc::Hdf5Id dataset = open_object(group, name);
  const auto* kind =
      std::find(kind_names.begin(), kind_names.end(), read_text_attribute(dataset, "kind"));
  if (kind == kind_names.end()) throw std::runtime_error(name + " is of an unknown kind");
  return {name,
          static_cast<Kind>(kind - kind_names.begin()),
          read_text_attribute(dataset, "description"),
          read_text_attribute(dataset, "unit"),
          read_integer_attribute(dataset, "in_table") != 0,
          read_integer_attribute(dataset, "parameter") != 0};
}

}  // namespace

TableWriter::TableWriter(const Schema& schema, hpc::Hdf5Id column_group, hpc::Hdf5Id series_group)
    : schema_(schema),
      column_group_(std::move(column_group)),
      series_group_(std::move(series_group)) {
  for (const Column& column : schema.columns) {
    columns_.emplace_back(column_group_, column.name, kind_elements[static_cast<int>(column.kind)]);
  }
  for (const Series& series : schema.series) {
    hpc::Hdf5Id group = create_group(series_group_, series.name);
    const hid_t id = group;
    series_.push_back({std::move(group), DatasetWriter(id, "values", series.element, series.width),
                       DatasetWriter(id, "offsets", Element::integer)});
    series_.back().offsets.add<std::int64_t>(0);
  }
}

void TableWriter::add(const Row& row) {
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    const Cell& cell = row.cells[i];
    const Kind kind = schema_.columns[i].kind;
    if (kind == Kind::text) columns_[i].add(to_text(cell));
    if (kind == Kind::index) columns_[i].add(std::get<std::int64_t>(cell));
    if (kind == Kind::real || kind == Kind::count) columns_[i].add(number_in(cell).value_or(NAN));
  }
  for (std::size_t i = 0; i < series_.size(); ++i) {
    series_[i].values.add_all(row.arrays[i]);
    series_[i].offsets.add(series_[i].values.lines());
  }
}

void TableWriter::finish() {
  write_attribute(column_group_, "columns", names_of(schema_.columns));
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    const Column& column = schema_.columns[i];
    hpc::Hdf5Id dataset = columns_[i].finish();
    write_attribute(dataset, "description", column.description);
    write_attribute(dataset, "unit", column.unit);
    write_attribute(dataset, "kind",
                    std::string(kind_names[static_cast<std::size_t>(column.kind)]));
    write_attribute(dataset, "in_table", column.in_table ? 1 : 0);
    write_attribute(dataset, "parameter", column.parameter ? 1 : 0);
    dataset.close();
  }
  write_attribute(series_group_, "series", names_of(schema_.series));
  for (std::size_t i = 0; i < series_.size(); ++i) {
    write_attribute(series_[i].group, "description", schema_.series[i].description);
    write_attribute(series_[i].group, "unit", schema_.series[i].unit);
    series_[i].values.finish().close();
    series_[i].offsets.finish().close();
    series_[i].group.close();
  }
  column_group_.close();
  series_group_.close();
}

Schema read_schema(hid_t column_group, hid_t series_group) {
  Schema schema;
  for (const std::string& name : read_list_attribute(column_group, "columns")) {
    schema.columns.push_back(read_column(column_group, name));
  }
  for (const std::string& name : read_list_attribute(series_group, "series")) {
    const hpc::Hdf5Id group = open_object(series_group, name);
    const DatasetReader values(group, "values");
    schema.series.push_back({name, values.element(), read_text_attribute(group, "description"),
                             read_text_attribute(group, "unit"), values.width()});
  }
  return schema;
}

TableReader::TableReader(const Schema& schema, hid_t column_group,
                         std::optional<hid_t> series_group)
    : schema_(&schema) {
  for (const Column& column : schema.columns) {
    if (!has_member(column_group, column.name)) break;
    columns_.emplace_back(column_group, column.name);
  }
  left_ = columns_.at(0).lines();
  if (!series_group) return;
  for (const Series& series : schema.series) {
    if (!has_member(*series_group, series.name)) break;
    series_.push_back({DatasetReader(*series_group, series.name + "/values"),
                       DatasetReader(*series_group, series.name + "/offsets")});
    series_.back().position = series_.back().offsets.next<std::int64_t>();
  }
}

std::optional<Row> TableReader::next() {
  if (left_ == 0) return {};
  --left_;
  Row row(*schema_);
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    const Kind kind = schema_->columns[i].kind;
    if (kind == Kind::text) row.set_cell(i, columns_[i].next<std::string>());
    if (kind == Kind::index) row.set_cell(i, columns_[i].next<std::int64_t>());
    if (kind == Kind::real || kind == Kind::count) row.set_cell(i, columns_[i].next<double>());
  }
  for (std::size_t i = 0; i < series_.size(); ++i) {
    Ragged& series = series_[i];
    const auto end = series.offsets.next<std::int64_t>();
    row.arrays[i] = series.values.next_lines(end - std::exchange(series.position, end));
  }
  return row;
}

}  // namespace misca::store
