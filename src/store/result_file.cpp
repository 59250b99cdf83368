#include "store/result_file.hpp"

#include <fmt/core.h>

#include <fstream>

#include "misca/errors.hpp"
#include "store/graph_row.hpp"

namespace misca::store {
namespace {

using hpc::Hdf5Id;

const Schema input_schema{{{"name", Kind::text, "An option or a graph source."},
                           {"value", Kind::text, "Its value as given, or a summary of it."},
                           {"digest", Kind::index, "A hash of what it means."}}};

const Schema launch_schema{{{"started", Kind::text, "When the program started, in UTC."},
                            {"command_line", Kind::text, "Its arguments."},
                            {"version", Kind::text, "Its version."},
                            {"commit", Kind::text, "The commit it was built from."},
                            {"libraries", Kind::text, "The compiler and libraries it ran with."},
                            {"ranks", Kind::index, "MPI ranks."},
                            {"threads", Kind::index, "Threads on each rank."},
                            {"memory", Kind::real, "The bytes that each rank could use, or 0."}}};

TableWriter table_in_one_group(const Schema& schema, hid_t file, const char* name) {
  Hdf5Id group = create_group(file, name);
  return {schema, std::move(group), open_object(file, name)};
}

/// Stores structs whose fields are the schema's columns, in order.
template <class Record>
void write_records(hid_t file, const char* name, const Schema& schema,
                   std::vector<Record> records) {
  TableWriter table = table_in_one_group(schema, file, name);
  for (Record& record : records) {
    Row row(schema);
    auto column = schema.columns.begin();
    std::apply([&](auto&... field) { (row.set((column++)->name, field), ...); }, record.fields());
    table.add(row);
  }
  table.finish();
}

void assign_field(std::string& field, const Cell& cell) { field = to_text(cell); }
void assign_field(double& field, const Cell& cell) { field = number_in(cell).value_or(0); }
void assign_field(std::integral auto& field, const Cell& cell) {
  field = std::get<std::int64_t>(cell);
}

template <class Record>
std::vector<Record> read_records(hid_t file, const char* name, const Schema& schema) {
  std::vector<Record> records;
  TableReader table(schema, open_object(file, name), {});
  while (const std::optional<Row> row = table.next()) {
    auto cell = row->cells.begin();
    std::apply([&](auto&... field) { (assign_field(field, *cell++), ...); },
               records.emplace_back().fields());
  }
  return records;
}

Hdf5Id create_result_file(const std::filesystem::path& path, const Header& header) {
  hpc::prepare_hdf5();
  Hdf5Id file(MISCA_HDF5(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, H5P_DEFAULT)));
  const Launch& last = header.launches.back();
  write_attribute(file, "format_version", header.weighted() ? format_version : 1);
  write_attribute(file, "program", "misca");
  write_attribute(file, "version", last.version);
  write_attribute(file, "commit", last.commit);
  write_attribute(file, "libraries", last.libraries);
  write_attribute(file, "ranks", last.ranks);
  write_attribute(file, "threads", last.threads);
  write_attribute(file, "command", header.command);
  write_attribute(file, "plan_rows", header.plan_rows);
  write_attribute(file, "shard", header.shard.number);
  write_attribute(file, "shards", header.shard.count);
  write_text(file, "config", header.config);
  write_records(file, "inputs", input_schema, header.inputs);
  write_records(file, "launches", launch_schema, header.launches);
  create_group(file, "states");
  return file;
}

Header read_header(hid_t file) {
  const auto count = [&](const char* name) -> std::uint64_t {
    return read_integer_attribute(file, name);
  };
  return {read_text_attribute(file, "command"),
          read_text(file, "config"),
          read_records<Input>(file, "inputs", input_schema),
          count("plan_rows"),
          {count("shard"), count("shards")},
          read_schema(open_object(file, "results"), open_object(file, "series")),
          read_records<Launch>(file, "launches", launch_schema)};
}

Hdf5Id open_for_reading(const std::filesystem::path& path) {
  hpc::prepare_hdf5();
  return Hdf5Id(MISCA_HDF5(H5Fopen(path.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT)));
}

std::string state_group(std::uint64_t row) { return fmt::format("states/{}", row); }

void copy_group(const std::filesystem::path& source, const std::string& group, hid_t file,
                const std::string& name) {
  MISCA_HDF5(H5Ocopy(open_for_reading(source), group.c_str(), file, name.c_str(), H5P_DEFAULT,
                     H5P_DEFAULT));
}

}  // namespace

ResultWriter::ResultWriter(const std::filesystem::path& path, const Header& header)
    : file_(create_result_file(path, header)),
      rows_(header.schema, create_group(file_, "results"), create_group(file_, "series")),
      graphs_(table_in_one_group(graph_schema(header.weighted()), file_, "graphs")) {}

void ResultWriter::add_state(std::uint64_t row, const std::filesystem::path& state_file) {
  copy_group(state_file, "/", file_, state_group(row));
}

void ResultWriter::keep_state(std::uint64_t row, const ResultFile& other) {
  if (other.has_state(row)) copy_group(other.path(), state_group(row), file_, state_group(row));
}

void ResultWriter::finish() {
  rows_.finish();
  graphs_.finish();
  file_.close();
}

ResultFile::ResultFile(const std::filesystem::path& path) : path_(path) {
  try {
    if (!std::filesystem::exists(path)) throw std::runtime_error("there is no such file");
    if (!is_hdf5(path)) throw std::runtime_error("it is not an HDF5 file");
    file_ = open_for_reading(path);
    if (H5Aexists(file_, "format_version") <= 0) throw std::runtime_error("misca did not write it");
    if (const auto version = read_integer_attribute(file_, "format_version");
        version > format_version) {
      throw std::runtime_error(fmt::format("its format version, {}, needs a later misca", version));
    }
    header_ = read_header(file_);
    states_ = open_object(file_, "states");
  } catch (const std::exception& error) {
    throw InputError(fmt::format("cannot read results from {}: {}", path.string(), error.what()));
  }
}

TableReader ResultFile::rows() const {
  return {header_.schema, open_object(file_, "results"), open_object(file_, "series")};
}

TableReader ResultFile::graphs() const {
  const Hdf5Id group = open_object(file_, "graphs");
  return {graph_schema(), group, group};
}

Rows ResultFile::cells() const {
  return [this](const RowVisitor& visit) {
    TableReader table(header_.schema, open_object(file_, "results"), {});
    while (const std::optional<Row> row = table.next()) visit(*row);
  };
}

bool ResultFile::has_state(std::uint64_t row) const {
  return has_member(states_, std::to_string(row));
}

bool is_hdf5(const std::filesystem::path& path) {
  std::error_code unreadable;
  if (!std::filesystem::is_regular_file(path, unreadable)) return false;
  std::string start(8, '\0');
  std::ifstream(path, std::ios::binary).read(start.data(), start.size());
  return start == "\x89HDF\r\n\x1a\n";
}

}  // namespace misca::store
