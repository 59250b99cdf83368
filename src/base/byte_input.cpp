#include "base/byte_input.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include <cerrno>
#include <new>
#include <system_error>
#include <utility>

namespace misca::base {
namespace {

constexpr std::size_t input_block_bytes = 1 << 16;

[[noreturn]] void fail_to_read(const std::string& name, int cause) {
  throw UnreadableText(
      fmt::format("cannot read {}: {}", name, std::generic_category().message(cause)));
}

void read_block(ByteInput& input, std::string& block) {
  block.resize(input_block_bytes);
  block.resize(input.read(block));
}

}  // namespace

ByteInput::ByteInput(const std::string& path)
    : name_(path == "-" ? "standard input" : path),
      descriptor_(path == "-" ? ::dup(STDIN_FILENO) : ::open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
  if (descriptor_ < 0) fail_to_read(name_, errno);
  struct stat status {};
  if (::fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode)) {
    file_start_ = ::lseek(descriptor_, 0, SEEK_CUR);
  }
}

ByteInput::ByteInput(std::string name, std::string content)
    : name_(std::move(name)), kept_(std::move(content)) {}

ByteInput::ByteInput(ByteInput&& other) noexcept
    : name_(std::move(other.name_)),
      descriptor_(std::exchange(other.descriptor_, -1)),
      file_start_(other.file_start_),
      offset_(other.offset_),
      kept_(std::move(other.kept_)),
      keeps_(other.keeps_) {}

ByteInput::~ByteInput() {
  if (descriptor_ >= 0) ::close(descriptor_);
}

std::size_t ByteInput::read(std::span<char> buffer) {
  const bool is_file = file_start_ >= 0;
  std::size_t filled = 0;
  if (offset_ < kept_.size()) filled = kept_.copy(buffer.data(), buffer.size(), offset_);
  while (filled < buffer.size() && descriptor_ >= 0) {
    const std::span rest = buffer.subspan(filled);
    const ssize_t count =
        is_file ? ::pread(descriptor_, rest.data(), rest.size(), file_start_ + offset_ + filled)
                : ::read(descriptor_, rest.data(), rest.size());
    if (count < 0 && errno == EINTR) continue;
    if (count < 0) fail_to_read(name_, errno);
    if (count == 0) {
      // A terminal would wait for more after each end of input.
      if (!is_file) ::close(std::exchange(descriptor_, -1));
      break;
    }
    if (!is_file && keeps_) kept_.append(rest.data(), count);
    filled += count;
  }
  offset_ += filled;
  return filled;
}

void Unpacker::EndInflation::operator()(z_stream_s* stream) const {
  ::inflateEnd(stream);
  delete stream;
}

void Unpacker::next(ByteInput& input, std::string& block) {
  if (!stream_) {
    read_block(input, block);
    if (std::exchange(started_, true) || !block.starts_with("\x1f\x8b")) return;
    stream_.reset(new z_stream{});
    constexpr int gzip_wrapper = 16;
    if (inflateInit2(stream_.get(), MAX_WBITS + gzip_wrapper) != Z_OK) throw std::bad_alloc();
    packed_ = block;
    packed_bytes_ = stream_->avail_in = packed_.size();
  }
  inflate_into(input, block);
  unpacked_bytes_ += block.size();
  if (unpacked_bytes_ > gzip_free_bytes && unpacked_bytes_ > gzip_max_ratio * packed_bytes_) {
    throw UnreadableText(
        fmt::format("{} unpacks to more than {} times its size, which is the limit for gzip data",
                    input.name(), gzip_max_ratio));
  }
}

void Unpacker::inflate_into(ByteInput& input, std::string& block) {
  z_stream& stream = *stream_;
  block.resize(input_block_bytes);
  stream.next_out = reinterpret_cast<Bytef*>(block.data());
  stream.avail_out = block.size();
  while (stream.avail_out > 0) {
    if (stream.avail_in == 0) {
      read_block(input, packed_);
      packed_bytes_ += stream.avail_in = packed_.size();
    }
    if (stream.avail_in == 0) {
      if (inside_member_)
        throw UnreadableText(input.name() + " is truncated: its gzip data breaks off");
      break;
    }
    stream.next_in = reinterpret_cast<Bytef*>(packed_.data() + packed_.size() - stream.avail_in);
    if (!inside_member_ && *stream.next_in == 0) {  // Archivers pad with zeros.
      --stream.avail_in;
      continue;
    }
    const int status = ::inflate(&stream, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END) {
      throw UnreadableText(input.name() + " holds damaged gzip data");
    }
    inside_member_ = status == Z_OK;
    if (!inside_member_) ::inflateReset(&stream);
  }
  block.resize(block.size() - stream.avail_out);
}

}  // namespace misca::base
