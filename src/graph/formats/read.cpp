#include "graph/formats/read.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "graph/formats/catalogue.hpp"
#include "graph/formats/detect.hpp"
#include "graph/formats/words.hpp"

namespace misca::graph {
namespace {

/// Warnings are gathered, so that a million graphs give few. The first graph waits for a second, as
/// only then do their names need numbers.
void read_file(formats::Source source, const std::string& name, const AcceptInstance& accept) {
  constexpr std::size_t most_warnings = 10;
  std::vector<formats::Warning> warnings;
  formats::Dropped dropped;
  bool has_atoms = false;
  Instance first;
  std::uint64_t count = 0;
  const auto hand_over = [&](Instance& instance, std::uint64_t number) {
    instance.name = number == 0 ? name : fmt::format("{}#{}", name, number);
    accept(std::move(instance));
  };
  formats::read_source(source, [&](formats::Reading reading) {
    if (const auto& fault = reading.weight_fault) {
      source.fail_at(fault->line, "{}{}", count == 0 ? "" : fmt::format("in graph {}, ", count + 1),
                     fault->text);
    }
    dropped += reading.dropped;
    has_atoms = has_atoms || reading.instance.radius;
    warnings.insert(warnings.end(), reading.warnings.begin(), reading.warnings.end());
    warnings.resize(std::min(warnings.size(), most_warnings));
    if (++count == 1) first = std::move(reading.instance);
    if (count == 2) hand_over(first, 1);
    if (count >= 2) hand_over(reading.instance, count);
  });

  const ReadOptions& options = source.options;
  const auto warn = [&](std::string_view what) { options.warn(source.message(0, what)); };
  for (const auto& [line, text] : warnings) options.warn(source.message(line, text));
  const bool hints = dropped.vertex_weights > 0 && !options.has_other_weights;
  if (const std::string sentence = dropped.sentence(); !sentence.empty())
    warn(sentence + (hints ? "; --weights file uses those of the vertices" : ""));
  if (source.text.met_latin1()) warn("it is not UTF-8, so its labels were read as Latin-1");
  if (options.radius && !has_atoms) warn_of_unused_radius(source.text.name(), options);
  if (source.extension == "clq" && !options.complement) {
    warn(
        "a .clq file poses a clique problem: its cliques are the independent sets that "
        "--complement gives");
  }
  if (count == 1) hand_over(first, 0);
}

formats::Source open_source(base::ByteInput bytes, const ReadOptions& options) {
  const std::string extension = formats::extension_of(bytes.name());
  return {base::TextInput(std::move(bytes)), options, extension};
}

/// Runs of digits compare by value, so that g2 comes before g10.
std::string natural_order_key(const std::string& name) {
  std::string key;
  for (auto at = name.begin(); at != name.end();) {
    const auto end = std::find_if_not(at, name.end(), formats::is_digit);
    if (end == at) {
      key += *at++;
    } else {
      key += fmt::format("{:0>30}", std::string(std::exchange(at, end), end));
    }
  }
  return key;
}

/// Reads a file if it is a graph file. One whose extension names a format must be; a .txt, .csv,
/// .json and the like may hold something else; any other counts only if it has a signature.
bool read_folder_entry(const std::string& path, const ReadOptions& options,
                       const AcceptInstance& accept) {
  formats::Source source = open_source(base::ByteInput(path), options);
  const bool generic =
      formats::is_one_of(source.extension, {"", "txt", "dat", "csv", "tsv", "json", "xml", "npy"});
  const bool must_be_graph = !generic && formats::format_of_extension(source.extension) != nullptr;
  if (!must_be_graph) {
    const std::string name = formats::plain_name(std::filesystem::path(path).filename().string());
    if (name.starts_with("readme") || name.starts_with("licen")) return false;
    try {
      if (!formats::has_signature(source) && !generic) return false;
    } catch (const base::UnreadableText&) {
      if (generic && !source.extension.empty()) throw;
      return false;
    }
  }
  try {
    read_file(std::move(source), path, accept);
  } catch (const formats::Mismatch& mismatch) {
    if (must_be_graph) throw;
    options.warn(mismatch.what());
    return false;
  }
  return true;
}

void read_folder(const std::string& folder, const ReadOptions& options,
                 const AcceptInstance& accept) {
  std::vector<std::pair<std::string, std::string>> entries;
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator(folder, error)) {
    const std::string name = entry.path().filename();
    if (!name.starts_with('.')) entries.emplace_back(natural_order_key(name), entry.path());
  }
  if (error) throw InputError(fmt::format("cannot read {}: {}", folder, error.message()));
  std::ranges::sort(entries);
  std::vector<std::string> skipped;
  for (const auto& [key, path] : entries) {
    if (!std::filesystem::is_regular_file(path, error) ||
        !read_folder_entry(path, options, accept)) {
      skipped.push_back(std::filesystem::path(path).filename());
    }
  }
  if (skipped.size() == entries.size()) {
    throw InputError(folder +
                     ": the folder holds no graph files (folders within it are not searched)");
  }
  if (skipped.empty()) return;
  std::string names;
  for (std::size_t i = 0; i < std::min<std::size_t>(skipped.size(), 6); ++i)
    names += (i == 0 ? "" : ", ") + (i < 5 ? formats::excerpt(skipped[i]) : "…");
  options.warn(fmt::format("{}: skipped {} without a graph: {}", folder,
                           formats::counted(skipped.size(), "item"), names));
}

}  // namespace

void warn_of_unused_radius(const std::string& source, const ReadOptions& options) {
  options.warn(source + " has its own edges, so --radius was not used");
}

void read_graphs(const std::string& source, const ReadOptions& options,
                 const AcceptInstance& accept) {
  std::error_code error;
  if (source != "-" && std::filesystem::is_directory(source, error))
    return read_folder(source, options, accept);
  read_file(open_source(base::ByteInput(source), options), source, accept);
}

void read_graphs_in(const std::string& name, std::string content, const ReadOptions& options,
                    const AcceptInstance& accept) {
  read_file(open_source(base::ByteInput(name, std::move(content)), options), name, accept);
}

}  // namespace misca::graph
