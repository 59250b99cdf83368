#include "graph/formats/detect.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/text.hpp"
#include "graph/formats/catalogue.hpp"
#include "graph/formats/readers.hpp"
#include "graph/formats/table/edge_columns.hpp"
#include "graph/formats/words.hpp"

namespace misca::graph::formats {
namespace {

/// A format that fits the file: its graph, or why the file is damaged if it is in that format.
struct Candidate {
  const Format* format = nullptr;
  std::optional<Reading> reading;
  std::string fault;
};

std::string describe(const Candidate& candidate, const Source& source) {
  if (!candidate.reading)
    return std::string(base::trim(candidate.fault.substr(source.text.name().size() + 1)));
  const Graph& graph = candidate.reading->instance.graph;
  return counted(graph.size(), "vertex") + ", " + counted(graph.edge_count(), "edge");
}

/// The only candidate, or the one that the extension has `named`.
Candidate& choose_candidate(std::vector<Candidate>& candidates, const Format* named,
                            const Source& source) {
  if (candidates.size() == 1 && !candidates[0].reading) throw InputError(candidates[0].fault);
  // .edges does not tell whether the first row counts the others.
  const bool may_be_counted = std::ranges::any_of(candidates, [](const Candidate& candidate) {
    return candidate.format->name == "counted-edgelist";
  });
  std::string readings;
  for (Candidate& candidate : candidates) {
    const bool is_named =
        candidate.format == named && !(may_be_counted && named->name == "edgelist");
    if (candidate.reading && (is_named || candidates.size() == 1)) return candidate;
    readings +=
        fmt::format("; --format {} ({})", candidate.format->name, describe(candidate, source));
  }
  source.fail_at(0, "it has more than one reading, so choose:{}", readings.substr(1));
}

/// Tries the formats without a signature, and accepts a graph only if no other fits.
Candidate try_every_table(Source& source, const Layout& layout) {
  const Format* named = format_of_extension(source.extension);
  const Format& likeliest =
      named != nullptr && named->read_table ? *named : format_named("edgelist");
  const bool declared = find_edge_columns(layout).declared;
  // --radius says that numbers are positions, unless the extension says otherwise.
  const bool expects_atoms =
      source.options.radius && (&likeliest != named || likeliest.holds_atoms);
  std::vector<Candidate> candidates;
  std::string complaint = source.message(0, "there is no graph");
  for (const Format& format : all_formats()) {
    if (format.read_table == nullptr || format.only_if_forced) continue;
    if (declared && format.name != "edgelist") continue;
    if (expects_atoms && !format.holds_atoms && !candidates.empty() &&
        candidates[0].format->holds_atoms)
      break;
    try {
      Draft draft = format.read_table(source, layout);
      const bool certain = draft.certain;
      Reading reading = finish(std::move(draft), source);
      if (certain) return {&format, std::move(reading)};
      const auto agrees = [&](const Candidate& other) {
        return other.reading && other.reading->instance.graph == reading.instance.graph;
      };
      if (std::ranges::none_of(candidates, agrees))
        candidates.push_back({&format, std::move(reading)});
    } catch (const Mismatch& mismatch) {
      if (&format == &likeliest) complaint = mismatch.what();
    } catch (const base::UnreadableText&) {
      throw;
    } catch (const InputError& error) {
      candidates.push_back({.format = &format, .fault = error.what()});
    }
  }
  if (candidates.empty()) throw Mismatch(complaint);
  return std::move(choose_candidate(candidates, named, source));
}

/// Whether the file opens as an edge list does, and no row has a third word outside quotes. Its
/// words are then labels, even if they spell `p edge`, a graph6 code or `*Vertices`.
bool is_declared_edge_list(std::string_view head) {
  const std::string opening = base::lower(take_line(head));
  bool declared =
      opening.starts_with("# nodes: ") || is_one_of(opening, {"source,target", "source\ttarget"});
  for (Row row; declared && !head.empty();) {
    const std::string_view line = take_data_line(head);
    split_fields(line, by_white_space, row);
    declared = row.width() <= 2 || contains(line, "\"");
  }
  return declared;
}

const Format* format_by_bytes(Source& source) {
  const std::string bytes = source.text.first_bytes(1 << 16);
  for (const Format& format : all_formats()) {
    if (format.binary && format.looks_like(bytes)) return &format;
  }
  return nullptr;
}

const Format* format_by_signature(std::string_view head) {
  for (const Format& format : all_formats()) {
    if (format.binary || format.looks_like == nullptr || !format.looks_like(head)) continue;
    if (!format.resembles_labels || !is_declared_edge_list(head)) return &format;
  }
  return nullptr;
}

/// The graph of a file without a signature. Nothing if its extension names a format with one and
/// the file is no convincing table, as that format's reader then knows best what is wrong.
std::optional<Reading> read_table(Source& source, const Format* forced, bool has_fallback) {
  try {
    const std::vector<Layout> layouts = find_layouts(source);
    if (layouts[0].sample.empty()) source.fail_at<Mismatch>(0, "the file holds no data");
    if (forced != nullptr) return finish(forced->read_table(source, layouts[0]), source);
    if (layouts.size() > 1 && layouts[1].sample.size() > 2) {
      source.fail_at(
          layouts[0].sample[0].line,
          "this has two readings: each row joins two labels in brackets (--format edgelist), or "
          "each bracket is a row (then put [ and ] around the whole list)");
    }
    Reading reading = try_every_table(source, layouts.back()).reading.value_or(Reading());
    const Instance& instance = reading.instance;
    const bool may_be_prose = !instance.labels.empty() && !is_integer(instance.labels[0]) &&
                              instance.graph.max_degree() <= 1 && instance.positions.empty();
    if (!(has_fallback && may_be_prose)) return reading;
  } catch (const Mismatch&) {
    if (!has_fallback) throw;
  }
  source.text.rewind();
  return std::nullopt;
}

}  // namespace

bool has_signature(Source& source) {
  return format_by_bytes(source) != nullptr ||
         format_by_signature(source.text.ahead(head_bytes)) != nullptr;
}

Draft read_inner_table(const Source& outer, std::string table, std::string_view format) {
  Source source = outer.with_text(std::move(table));
  const Format* forced =
      outer.options.format.empty() ? nullptr : &format_named(outer.options.format);
  if (forced == nullptr || forced->read_table == nullptr)
    forced = format.empty() ? nullptr : &format_named(format);
  source.forced = forced != nullptr;
  const Layout layout = find_layout(source, by_brackets);
  if (layout.sample.empty()) source.fail_at<Mismatch>(0, "the table has no rows");
  // The choice is among finished graphs, and the caller wants a draft.
  if (forced == nullptr) forced = try_every_table(source, layout).format;
  return forced->read_table(source, layout);
}

void read_source(Source& source, const std::function<void(Reading)>& accept) {
  const Emit emit = [&](Draft draft) { accept(finish(std::move(draft), source)); };
  const Format* format =
      source.options.format.empty() ? nullptr : &format_named(source.options.format);
  const Format* binary = format != nullptr && format->binary ? format : format_by_bytes(source);
  if (binary != nullptr) return binary->read(source, emit);
  const std::string_view head = source.text.ahead(head_bytes);
  const bool is_list = find_bracket_list(head) != std::string_view::npos && !looks_like_json(head);
  // A bare JSON list is a table, and JSON may hold tables.
  if (format != nullptr &&
      ((format->name == "json" && is_list) || (!format->read && !format->read_table))) {
    format = nullptr;
  } else if (format == nullptr || (format->read_table != nullptr && looks_like_json(head) &&
                                   format->name != "adjlist")) {
    format = format_by_signature(head);
  } else {
    source.forced = true;
  }
  if (format == nullptr || format->read == nullptr) {
    const std::string_view foreign =
        format == nullptr ? foreign_format(head, source.extension) : "";
    if (!foreign.empty() && !is_declared_edge_list(head))
      source.fail_at<Mismatch>(0, "this is {}, which is not read", foreign);
    const Format* named = format_of_extension(source.extension);
    const bool has_fallback = format == nullptr && named != nullptr && named->read != nullptr &&
                              !is_list && !base::trim(head).empty();
    if (auto reading = read_table(source, format, has_fallback)) return accept(std::move(*reading));
    format = named;
  }
  if (!format->binary) source.text.read_once();
  format->read(source, emit);
}

}  // namespace misca::graph::formats
