#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "hpc/hdf5.hpp"
#include "store/schema.hpp"

// HDF5 datasets and attributes in terms of Array. Text is variable-length UTF-8.
namespace misca::store {

std::size_t size_of(const Array& array);

void write_attribute(hid_t object, const char* name, const std::string& text);
void write_attribute(hid_t object, const char* name, std::int64_t number);
void write_attribute(hid_t object, const char* name, const std::vector<std::string>& list);
std::string read_text_attribute(hid_t object, const char* name);
std::int64_t read_integer_attribute(hid_t object, const char* name);
std::vector<std::string> read_list_attribute(hid_t object, const char* name);

/// A dataset that holds one text.
void write_text(hid_t group, const char* name, const std::string& text);
std::string read_text(hid_t group, const char* name);

/// Creates the groups on the way too.
hpc::Hdf5Id create_group(hid_t parent, const std::string& path);
hpc::Hdf5Id open_object(hid_t parent, const std::string& path);
bool has_member(hid_t group, const std::string& name);

/// Writes a dataset from start to end in bounded memory.
class DatasetWriter {
 public:
  /// `group` must outlive it. With a width above 1 the dataset is a matrix.
  DatasetWriter(hid_t group, std::string name, Element element, std::uint32_t width = 1);

  template <class T>
  void add(T value) {
    std::get<std::vector<T>>(pending_).push_back(std::move(value));
    flush_if_full();
  }
  void add_all(const Array& values);

  /// The lines added so far.
  std::int64_t lines() const { return written_ + size_of(pending_) / width_; }

  /// Writes what is left and hands over the dataset.
  hpc::Hdf5Id finish();

 private:
  void flush_if_full();
  void create(bool growing);
  void flush();

  hid_t group_;
  std::string name_;
  Element element_;
  std::uint32_t width_;
  Array pending_;
  hsize_t written_ = 0;
  hpc::Hdf5Id dataset_;
};

/// Reads a dataset from start to end in bounded memory.
class DatasetReader {
 public:
  DatasetReader(hid_t group, const std::string& name);

  Element element() const { return element_; }
  std::uint32_t width() const { return width_; }
  std::uint64_t lines() const { return lines_; }

  /// The next value of a dataset of width 1.
  template <class T>
  T next() {
    fetch(1);
    return std::move(std::get<std::vector<T>>(window_)[used_++]);
  }
  Array next_lines(std::uint64_t count);

 private:
  /// Makes sure that the window holds the next `count` lines.
  void fetch(std::uint64_t count);

  hpc::Hdf5Id dataset_;
  Element element_;
  std::uint32_t width_;
  std::uint64_t lines_;
  Array window_;
  std::uint64_t window_start_ = 0;  ///< In lines.
  std::uint64_t used_ = 0;          ///< Lines of the window that were handed out.
};

}  // namespace misca::store
