#include "base/file.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include <array>
#include <cerrno>
#include <fstream>
#include <iostream>
#include <system_error>
#include <utility>

namespace misca::base {

namespace fs = std::filesystem;

File::File(int descriptor, std::string name) : descriptor_(descriptor), name_(std::move(name)) {
  check(descriptor_ >= 0, "open");
}

File::File(const fs::path& path, Mode mode)
    : File(::open(path.c_str(), O_CLOEXEC | (mode == Mode::read ? O_RDONLY : O_RDWR | O_CREAT),
                  0666),
           path.string()) {}

File::File(File&& other) noexcept
    : descriptor_(std::exchange(other.descriptor_, -1)), name_(std::move(other.name_)) {}

File& File::operator=(File&& other) noexcept {
  std::swap(descriptor_, other.descriptor_);
  std::swap(name_, other.name_);
  return *this;
}

File::~File() {
  if (descriptor_ >= 0) ::close(descriptor_);
}

File File::scratch() {
  // A job often inherits a TMPDIR that exists only on the node where it was submitted.
  for (const char* folder : std::array<const char*, 3>{std::getenv("TMPDIR"), "/tmp", "."}) {
    if (folder == nullptr) continue;
    std::string name = fs::path(folder) / "misca-XXXXXX";
    const int descriptor = ::mkostemp(name.data(), O_CLOEXEC);
    if (descriptor < 0) continue;
    ::unlink(name.c_str());
    return {descriptor, name};
  }
  throw std::system_error(errno, std::generic_category(),
                          "cannot create a scratch file in TMPDIR, in /tmp or here");
}

void File::check(bool succeeded, const char* action) const {
  if (succeeded) return;
  const int cause = errno;
  throw std::system_error(cause, std::generic_category(),
                          std::string("cannot ") + action + " " + name_);
}

std::uint64_t File::size() const {
  struct stat status {};
  check(::fstat(descriptor_, &status) == 0, "read");
  return status.st_size;
}

bool File::read(std::uint64_t offset, std::span<char> buffer) const {
  while (!buffer.empty()) {
    const ssize_t count = ::pread(descriptor_, buffer.data(), buffer.size(), offset);
    if (count < 0 && errno == EINTR) continue;
    check(count >= 0, "read");
    if (count == 0) return false;
    buffer = buffer.subspan(count);
    offset += count;
  }
  return true;
}

void File::write(std::uint64_t offset, std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t count = ::pwrite(descriptor_, bytes.data(), bytes.size(), offset);
    if (count < 0 && errno == EINTR) continue;
    check(count >= 0, "write");
    bytes.remove_prefix(count);
    offset += count;
  }
}

void File::truncate(std::uint64_t size) const {
  check(::ftruncate(descriptor_, size) == 0, "write");
}

void File::sync() const { check(::fsync(descriptor_) == 0 || errno == EINVAL, "write"); }

// Only fcntl's lock spans nodes everywhere, but misca 0.1.0 knows only flock's, so both are taken.
// NFS makes one of the other: there flock must let go first, and its second call may fail.
File::Lock File::try_lock() const {
  if (::flock(descriptor_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    return Lock::held_by_another;
  }
  ::flock(descriptor_, LOCK_UN);
  struct flock whole_file = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
  const bool taken = ::fcntl(descriptor_, F_SETLK, &whole_file) == 0;
  if (!taken && (errno == EAGAIN || errno == EACCES)) return Lock::held_by_another;
  ::flock(descriptor_, LOCK_EX | LOCK_NB);
  return taken ? Lock::taken : Lock::unsupported;
}

void publish(const fs::path& draft, const fs::path& path) {
  File(draft, File::Mode::read).sync();
  fs::rename(draft, path);
  File(fs::absolute(path).parent_path(), File::Mode::read).sync();
}

void write_whole_file(const fs::path& path, const std::function<void(std::ostream&)>& write) {
  if (path == "-") {
    write(std::cout);
    if (!std::cout.flush()) throw std::runtime_error("cannot write to standard output");
    return;
  }
  const bool direct = fs::is_symlink(path) || fs::is_other(path);
  fs::path draft = path;
  if (!direct) draft += "." + std::to_string(::getpid());
  try {
    std::ofstream stream(draft, std::ios::binary);
    if (stream) write(stream);
    stream.close();
    const int cause = errno;
    if (!stream) {
      throw std::system_error(cause, std::generic_category(), "cannot write " + path.string());
    }
    if (!direct) publish(draft, path);
  } catch (...) {
    if (!direct) ::unlink(draft.c_str());
    throw;
  }
}

std::uint32_t checksum(std::string_view bytes) {
  return ::crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
}

}  // namespace misca::base
