#include "store/dataset.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>
#include <type_traits>

namespace misca::store {
namespace {

using hpc::Hdf5Id;

constexpr hsize_t chunk_lines = 1 << 14;
constexpr hsize_t window_lines = 1 << 10;  // Small, since a merge reads many files at once.

Hdf5Id hdf5_type(Element element) {
  const std::array types{H5T_NATIVE_DOUBLE, H5T_NATIVE_INT64, H5T_NATIVE_UINT8, H5T_C_S1,
                         H5T_NATIVE_UINT32};
  Hdf5Id type(MISCA_HDF5(H5Tcopy(types[static_cast<std::size_t>(element)])));
  if (element == Element::text) {
    MISCA_HDF5(H5Tset_size(type, H5T_VARIABLE));
    MISCA_HDF5(H5Tset_cset(type, H5T_CSET_UTF8));
  }
  return type;
}

Element element_of(hid_t dataset) {
  const Hdf5Id type(MISCA_HDF5(H5Dget_type(dataset)));
  if (H5Tget_class(type) == H5T_STRING) return Element::text;
  if (H5Tget_class(type) == H5T_FLOAT) return Element::real;
  const std::size_t bytes = H5Tget_size(type);
  return bytes == 1 ? Element::byte : bytes == 4 ? Element::vertex : Element::integer;
}

Hdf5Id scalar_space() { return Hdf5Id(MISCA_HDF5(H5Screate(H5S_SCALAR))); }

Hdf5Id matrix_space(hsize_t lines, hsize_t width, bool growing = false) {
  const std::array size{lines, width};
  const std::array limit{growing ? H5S_UNLIMITED : lines, width};
  return Hdf5Id(MISCA_HDF5(H5Screate_simple(width > 1 ? 2 : 1, size.data(), limit.data())));
}

Hdf5Id select_lines(hid_t dataset, hsize_t first, hsize_t count, hsize_t width) {
  Hdf5Id space(MISCA_HDF5(H5Dget_space(dataset)));
  const std::array<hsize_t, 2> start{first, 0};
  const std::array size{count, width};
  MISCA_HDF5(
      H5Sselect_hyperslab(space, H5S_SELECT_SET, start.data(), nullptr, size.data(), nullptr));
  return space;
}

/// Calls write(type, memory) with the array as HDF5 takes it.
template <class Write>
void put_array(const Array& array, const Write& write) {
  const Hdf5Id type = hdf5_type(static_cast<Element>(array.index()));
  if (const auto* texts = std::get_if<std::vector<std::string>>(&array)) {
    std::vector<const char*> pointers(texts->size());
    for (std::size_t i = 0; i < texts->size(); ++i) pointers[i] = (*texts)[i].c_str();
    write(type, pointers.data());
  } else {
    std::visit([&](const auto& values) { write(type, values.data()); }, array);
  }
}

/// The `count` values that read(type, memory) delivers.
template <class Read>
Array get_array(Element element, std::size_t count, const Read& read) {
  const Hdf5Id type = hdf5_type(element);
  Array array = empty_array(element);
  std::visit([&](auto& values) { values.resize(count); }, array);
  if (auto* texts = std::get_if<std::vector<std::string>>(&array)) {
    std::vector<char*> pointers(count);
    read(type, pointers.data());
    for (std::size_t i = 0; i < count; ++i) {
      if (pointers[i] != nullptr) (*texts)[i] = pointers[i];
      H5free_memory(pointers[i]);
    }
  } else {
    std::visit([&](auto& values) { read(type, values.data()); }, array);
  }
  return array;
}

void put_attribute(hid_t object, const char* name, hid_t space, const Array& values) {
  put_array(values, [&](hid_t type, const void* memory) {
    const Hdf5Id attribute(
        MISCA_HDF5(H5Acreate2(object, name, type, space, H5P_DEFAULT, H5P_DEFAULT)));
    if (size_of(values) > 0) MISCA_HDF5(H5Awrite(attribute, type, memory));
  });
}

template <class T>
std::vector<T> get_attribute(hid_t object, const char* name, Element element) {
  const Hdf5Id attribute(MISCA_HDF5(H5Aopen(object, name, H5P_DEFAULT)));
  const Hdf5Id space(MISCA_HDF5(H5Aget_space(attribute)));
  const std::size_t count = MISCA_HDF5(H5Sget_simple_extent_npoints(space));
  if (count == 0) return {};
  return std::get<std::vector<T>>(get_array(element, count, [&](hid_t type, void* memory) {
    MISCA_HDF5(H5Aread(attribute, type, memory));
  }));
}

}  // namespace

std::size_t size_of(const Array& array) {
  return std::visit([](const auto& values) { return values.size(); }, array);
}

void write_attribute(hid_t object, const char* name, const std::string& text) {
  put_attribute(object, name, scalar_space(), std::vector{text});
}

void write_attribute(hid_t object, const char* name, std::int64_t number) {
  put_attribute(object, name, scalar_space(), std::vector{number});
}

void write_attribute(hid_t object, const char* name, const std::vector<std::string>& list) {
  put_attribute(object, name, matrix_space(list.size(), 1), list);
}

std::string read_text_attribute(hid_t object, const char* name) {
  return read_list_attribute(object, name).at(0);
}

std::int64_t read_integer_attribute(hid_t object, const char* name) {
  return get_attribute<std::int64_t>(object, name, Element::integer).at(0);
}

std::vector<std::string> read_list_attribute(hid_t object, const char* name) {
  return get_attribute<std::string>(object, name, Element::text);
}

void write_text(hid_t group, const char* name, const std::string& text) {
  put_array(std::vector{text}, [&](hid_t type, const void* memory) {
    const Hdf5Id dataset(MISCA_HDF5(
        H5Dcreate2(group, name, type, scalar_space(), H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT)));
    MISCA_HDF5(H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, memory));
  });
}

std::string read_text(hid_t group, const char* name) {
  const Array texts = get_array(Element::text, 1, [&](hid_t type, void* memory) {
    MISCA_HDF5(
        H5Dread(open_object(group, name), type, scalar_space(), H5S_ALL, H5P_DEFAULT, memory));
  });
  return std::get<std::vector<std::string>>(texts).front();
}

Hdf5Id create_group(hid_t parent, const std::string& path) {
  const Hdf5Id links(MISCA_HDF5(H5Pcreate(H5P_LINK_CREATE)));
  MISCA_HDF5(H5Pset_create_intermediate_group(links, 1));
  return Hdf5Id(MISCA_HDF5(H5Gcreate2(parent, path.c_str(), links, H5P_DEFAULT, H5P_DEFAULT)));
}

Hdf5Id open_object(hid_t parent, const std::string& path) {
  return Hdf5Id(MISCA_HDF5(H5Oopen(parent, path.c_str(), H5P_DEFAULT)));
}

bool has_member(hid_t group, const std::string& name) {
  return MISCA_HDF5(H5Lexists(group, name.c_str(), H5P_DEFAULT)) > 0;
}

DatasetWriter::DatasetWriter(hid_t group, std::string name, Element element, std::uint32_t width)
    : group_(group),
      name_(std::move(name)),
      element_(element),
      width_(width),
      pending_(empty_array(element)) {}

void DatasetWriter::add_all(const Array& values) {
  std::visit(
      [&](const auto& more) {
        auto& pending = std::get<std::decay_t<decltype(more)>>(pending_);
        pending.insert(pending.end(), more.begin(), more.end());
      },
      values);
  flush_if_full();
}

void DatasetWriter::flush_if_full() {
  if (size_of(pending_) < chunk_lines * width_) return;
  if (written_ == 0) create(true);
  flush();
}

/// A dataset that is written at once needs no chunks, which keeps small files small.
void DatasetWriter::create(bool growing) {
  const Hdf5Id layout(MISCA_HDF5(H5Pcreate(H5P_DATASET_CREATE)));
  const std::array<hsize_t, 2> chunk{chunk_lines, width_};
  if (growing) MISCA_HDF5(H5Pset_chunk(layout, width_ > 1 ? 2 : 1, chunk.data()));
  dataset_ = Hdf5Id(MISCA_HDF5(H5Dcreate2(group_, name_.c_str(), hdf5_type(element_),
                                          matrix_space(lines(), width_, growing), H5P_DEFAULT,
                                          layout, H5P_DEFAULT)));
}

void DatasetWriter::flush() {
  const hsize_t count = size_of(pending_) / width_;
  if (count == 0) return;
  const std::array<hsize_t, 2> size{written_ + count, width_};
  if (written_ > 0) MISCA_HDF5(H5Dset_extent(dataset_, size.data()));
  put_array(pending_, [&](hid_t type, const void* memory) {
    MISCA_HDF5(H5Dwrite(dataset_, type, matrix_space(count, width_),
                        select_lines(dataset_, written_, count, width_), H5P_DEFAULT, memory));
  });
  written_ += count;
  pending_ = empty_array(element_);
}

Hdf5Id DatasetWriter::finish() {
  if (written_ == 0) create(false);
  flush();
  return std::move(dataset_);
}

DatasetReader::DatasetReader(hid_t group, const std::string& name)
    : dataset_(open_object(group, name)), element_(element_of(dataset_)) {
  const Hdf5Id space(MISCA_HDF5(H5Dget_space(dataset_)));
  std::array<hsize_t, H5S_MAX_RANK> size{};
  const int rank = MISCA_HDF5(H5Sget_simple_extent_dims(space, size.data(), nullptr));
  lines_ = size[0];
  width_ = rank == 2 ? size[1] : 1;
  if (rank < 1 || rank > 2 || width_ == 0) throw std::runtime_error(name + " has the wrong shape");
  window_ = empty_array(element_);
}

void DatasetReader::fetch(std::uint64_t count) {
  if (count <= size_of(window_) / width_ - used_) return;
  window_start_ += std::exchange(used_, 0);
  if (count > lines_ - window_start_) throw std::runtime_error("a dataset ends too early");
  count = std::min<hsize_t>(std::max<hsize_t>(count, window_lines), lines_ - window_start_);
  window_ = get_array(element_, count * width_, [&](hid_t type, void* memory) {
    MISCA_HDF5(H5Dread(dataset_, type, matrix_space(count, width_),
                       select_lines(dataset_, window_start_, count, width_), H5P_DEFAULT, memory));
  });
}

Array DatasetReader::next_lines(std::uint64_t count) {
  fetch(count);
  return std::visit(
      [&](const auto& values) -> Array {
        const auto first = values.begin() + std::exchange(used_, used_ + count) * width_;
        return std::decay_t<decltype(values)>(first, first + count * width_);
      },
      window_);
}

}  // namespace misca::store
