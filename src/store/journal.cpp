#include "store/journal.hpp"

#include <fmt/core.h>

#include <array>
#include <ostream>
#include <stdexcept>

#include "store/graph_row.hpp"

namespace misca::store {
namespace {

/// Starts every record. Its last character is the version of the journal's format.
constexpr std::string_view record_marker = "\x89misca\n1";

}  // namespace

/// What stands before a record's payload.
struct Journal::Frame {
  std::array<char, record_marker.size()> marker{};
  std::uint64_t number = 0;
  std::uint64_t length = 0;
  Content content = Content::header;
  std::uint32_t checksum = 0;

  std::uint32_t checksum_with(std::string_view payload) const {
    return base::hash_of(number, length, static_cast<int>(content), base::checksum(payload));
  }
};

base::Bytes Journal::framed(Content content, std::uint64_t number, std::string_view payload) {
  Frame frame{.number = number, .length = payload.size(), .content = content};
  record_marker.copy(frame.marker.data(), frame.marker.size());
  frame.checksum = frame.checksum_with(payload);
  return base::pack(frame).append(payload);
}

void Journal::create(const std::filesystem::path& path, Header header, const Rows& rows) {
  const std::vector<Launch> launches = std::exchange(header.launches, {});
  base::write_whole_file(path, [&](std::ostream& out) {
    out << framed(Content::header, 0, base::pack(header));
    for (const Launch& launch : launches) out << framed(Content::launch, 0, base::pack(launch));
    if (rows)
      rows([&](const Row& row) { out << framed(Content::row, row.index("row"), base::pack(row)); });
  });
}

Journal::Journal(const std::filesystem::path& path, base::File::Mode mode)
    : path_(path), file_(path, mode) {
  const std::uint64_t size = file_.size();
  base::Bytes payload;
  if (!read_record(0, payload)) {
    throw std::runtime_error(fmt::format(
        "the start of {} is damaged, so its rows cannot be trusted. --overwrite starts afresh",
        path.string()));
  }
  for (std::uint64_t offset = 0; offset < size;) {
    if (const std::optional<Frame> frame = read_record(offset, payload)) {
      admit(frame->content, frame->number, offset, payload);
      damaged_bytes_ += offset - end_;
      offset = end_ = offset + sizeof(Frame) + payload.size();
    } else {
      offset = next_marker(offset + 1);
    }
  }
}

std::optional<Journal::Frame> Journal::read_record(std::uint64_t offset,
                                                   base::Bytes& payload) const {
  Frame frame;
  if (!file_.read(offset, {reinterpret_cast<char*>(&frame), sizeof frame})) return {};
  if (std::string_view(frame.marker.data(), frame.marker.size()) != record_marker) return {};
  constexpr std::uint64_t harmless_length = 1 << 20;
  if (frame.length > harmless_length && frame.length > file_.size()) return {};
  payload.resize(frame.length);
  if (!file_.read(offset + sizeof frame, payload)) return {};
  if (frame.checksum != frame.checksum_with(payload)) return {};
  return frame;
}

std::uint64_t Journal::next_marker(std::uint64_t offset) const {
  const std::uint64_t size = file_.size();
  constexpr std::uint64_t stride = 1 << 16;
  for (base::Bytes window; offset < size; offset += stride) {
    window.resize(std::min(stride + record_marker.size(), size - offset));
    file_.read(offset, window);
    const std::size_t found = window.find(record_marker);
    if (found != std::string::npos) return offset + found;
  }
  return size;
}

void Journal::admit(Content content, std::uint64_t number, std::uint64_t offset,
                    std::string_view payload) {
  if (content == Content::header) {
    header_ = base::unpack<Header>(payload);
  } else if (content == Content::launch) {
    // The first release did not record the memory, which comes last.
    header_.launches.push_back(base::unpack<Launch>(base::Bytes(payload) + base::pack(0.0)));
  } else {
    if (content == Content::row && !has_row(number)) ++row_count_;
    std::vector<std::uint64_t>& offsets = content == Content::row ? rows_ : graphs_;
    if (number >= offsets.size()) offsets.resize(number + 1);
    offsets[number] = offset;
  }
}

void Journal::append(Content content, std::uint64_t number, std::string_view payload) {
  file_.write(end_, framed(content, number, payload));
  admit(content, number, end_, payload);
  end_ += sizeof(Frame) + payload.size();
}

void Journal::add_launch(const Launch& launch) {
  file_.truncate(end_);  // Drops a torn end.
  append(Content::launch, 0, base::pack(launch));
}

base::Bytes Journal::payload_at(std::uint64_t offset) const {
  base::Bytes payload;
  if (!read_record(offset, payload)) {
    throw std::runtime_error(path_.string() + " was damaged while in use. --resume repairs it");
  }
  return payload;
}

Row Journal::graph(std::uint64_t graph) const {
  return unpack_graph(payload_at(graphs_.at(graph)));
}

void Journal::each_row(const RowVisitor& visit) const {
  for (const std::uint64_t offset : rows_) {
    if (offset != 0) visit(unpack_row(payload_at(offset), header_.schema));
  }
}

}  // namespace misca::store
