#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <iosfwd>
#include <span>
#include <string>
#include <string_view>

namespace misca::base {

/// An open file. Every failure is a std::system_error that names it.
class File {
 public:
  enum class Mode { read, write };  ///< `write` also reads, and creates a file that is missing.
  enum class Lock { taken, held_by_another, unsupported };

  File(const std::filesystem::path& path, Mode mode);
  File(File&& other) noexcept;
  File& operator=(File&& other) noexcept;
  ~File();

  /// A file without a name, which is gone when it is closed.
  static File scratch();

  std::uint64_t size() const;

  /// Whether the file held enough to fill `buffer`.
  bool read(std::uint64_t offset, std::span<char> buffer) const;
  void write(std::uint64_t offset, std::string_view bytes) const;
  void truncate(std::uint64_t size) const;
  void sync() const;

  /// Tries for a lock that all nodes see, and that ends when the file is closed.
  Lock try_lock() const;

 private:
  File(int descriptor, std::string name);
  void check(bool succeeded, const char* action) const;

  int descriptor_;
  std::string name_;
};

/// Makes `draft` durable and renames it, so that `path` is always the old file or the whole new
/// one.
void publish(const std::filesystem::path& draft, const std::filesystem::path& path);

/// Writes a file as a draft beside `path` and publishes it. Devices, pipes and standard output
/// (`-`) are written directly.
void write_whole_file(const std::filesystem::path& path,
                      const std::function<void(std::ostream&)>& write);

std::uint32_t checksum(std::string_view bytes);

}  // namespace misca::base
