#include "store/journal.hpp"

#include <gtest/gtest.h>

#include "support/scratch_folder.hpp"

namespace misca::store {
namespace {

using Mode = base::File::Mode;

void add_square(Journal& journal, std::uint64_t number) {
  Row row(journal.header().schema);
  row.set("square", number * number);
  journal.add_row(number, base::pack(row));
}

/// A journal of three rows, and the offset at which they begin.
std::uint64_t write_squares(const std::filesystem::path& path) {
  Journal::create(path, {.schema = {{{"square", Kind::index}}}});
  const std::uint64_t start = std::filesystem::file_size(path);
  Journal journal(path, Mode::write);
  for (const std::uint64_t number : {2, 0, 1}) add_square(journal, number);
  return start;
}

TEST(Journal, CutAnywhereKeepsItsWholeRowsAndCanBeFinished) {
  const ScratchFolder folder;
  const auto path = folder / "journal";
  const std::uint64_t start = write_squares(path);
  const std::uint64_t record = (std::filesystem::file_size(path) - start) / 3;
  for (std::uint64_t kept = 0; kept < 3 * record; kept += 7) {
    write_squares(path);
    std::filesystem::resize_file(path, start + kept);
    Journal journal(path, Mode::write);
    ASSERT_EQ(journal.row_count(), kept / record);
    journal.add_launch({});
    for (const std::uint64_t number : {0, 1, 2}) {
      if (!journal.has_row(number)) add_square(journal, number);
    }
    const Journal reopened(path, Mode::read);
    std::vector<std::uint64_t> squares;
    reopened.each_row([&](const Row& row) { squares.push_back(row.index("square")); });
    EXPECT_EQ(squares, (std::vector<std::uint64_t>{0, 1, 4}));
    EXPECT_EQ(reopened.damaged_bytes(), 0U);
  }
}

TEST(Journal, AnyWrongByteCostsExactlyOneRow) {
  const ScratchFolder folder;
  const auto path = folder / "journal";
  const std::uint64_t start = write_squares(path);
  const base::File file(path, Mode::write);
  for (std::uint64_t offset = start; offset < file.size(); ++offset) {
    std::string byte(1, '\0');
    file.read(offset, byte);
    file.write(offset, std::string(1, static_cast<char>(~byte[0])));
    EXPECT_EQ(Journal(path, Mode::read).row_count(), 2U) << offset;
    file.write(offset, byte);
  }
}

TEST(Shard, PartsAreDisjointCompleteAndEven) {
  constexpr std::uint64_t count = 7;
  std::vector<int> sizes(count);
  for (std::uint64_t row = 0; row < 100 * count; ++row) {
    int holders = 0;
    for (std::uint64_t number = 1; number <= count; ++number) {
      if (!Shard{number, count}.holds(row)) continue;
      ++holders;
      ++sizes[number - 1];
    }
    ASSERT_EQ(holders, 1);
  }
  EXPECT_EQ(sizes, std::vector<int>(count, 100));
}

}  // namespace
}  // namespace misca::store
