#include "graph/formats/detect.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/text.hpp"
#include "graph/formats/catalogue.hpp"
#include "graph/formats/foreign.hpp"
#include "graph/formats/readers.hpp"
#include "graph/formats/table/edge_columns.hpp"
#include "graph/formats/words.hpp"

namespace misca::graph::formats {
namespace {

/// A format that fits the file: its graph, or why the file is damaged if it is in that format.
struct Rival {
  const Format* format = nullptr;
  std::optional<Reading> reading;
  std::string fault;
};

/// Tries the formats without a signature, and accepts a graph only if it has no rival.
class TableContest {
 public:
  explicit TableContest(Source& source)
      : source_(source), named_(format_of_extension(source.extension)) {}

  Reading read(const Format* forced) {
    std::vector<Layout> layouts = survey_layouts(source_);
    if (layouts[0].sample.empty()) throw Misfit(source_.message(0, "the file holds no data"));
    if (forced != nullptr) return finish(forced->read_table(source_, layouts[0]), source_);
    if (layouts.size() > 1 && layouts[1].sample.size() > 2) {
      throw InputError(source_.message(
          layouts[0].sample[0].line,
          "this has two readings: each row joins two labels in brackets (--format edgelist), or "
          "each bracket is a row (then put [ and ] around the whole list)"));
    }
    const Layout& layout = layouts.back();
    const bool declared = find_edge_columns(layout).declared;
    // --radius says that numbers are positions, unless the extension says otherwise.
    const bool expects_atoms =
        source_.options.radius && (named_ == nullptr || !named_->read_table || is_atoms(*named_));
    for (const Format& format : all_formats()) {
      if (format.read_table == nullptr || format.only_if_forced) continue;
      if (declared && format.name != "edgelist") continue;
      if (expects_atoms && !is_atoms(format) && !rivals_.empty() && is_atoms(*rivals_[0].format))
        break;
      if (auto certain = enter(format, layout)) return std::move(*certain);
    }
    return decide();
  }

 private:
  static bool is_atoms(const Format& format) { return format.name.ends_with("coordinates"); }

  /// Adds the format to the rivals if it fits. Its graph, if no other need be tried.
  std::optional<Reading> enter(const Format& format, const Layout& layout) {
    try {
      Draft draft = format.read_table(source_, layout);
      const bool certain = draft.certain;
      Reading reading = finish(std::move(draft), source_);
      if (certain) return reading;
      const auto agrees = [&](const Rival& rival) {
        return rival.reading && rival.reading->instance.graph == reading.instance.graph;
      };
      if (std::none_of(rivals_.begin(), rivals_.end(), agrees))
        rivals_.push_back({&format, std::move(reading)});
    } catch (const Misfit& misfit) {
      const bool named_table = named_ != nullptr && named_->read_table != nullptr;
      if (named_table ? named_ == &format : format.name == "edgelist") complaint_ = misfit.what();
    } catch (const base::UnreadableText&) {
      throw;
    } catch (const InputError& error) {
      rivals_.push_back({.format = &format, .fault = error.what()});
    }
    return std::nullopt;
  }

  Reading decide() {
    if (rivals_.empty())
      throw Misfit(complaint_.empty() ? source_.message(0, "there is no graph") : complaint_);
    if (rivals_.size() == 1 && !rivals_[0].reading) throw InputError(rivals_[0].fault);
    // .edges does not tell whether the first row counts the others.
    const bool counted_rival = std::any_of(rivals_.begin(), rivals_.end(), [](const Rival& rival) {
      return rival.format->name == "counted-edgelist";
    });
    for (Rival& rival : rivals_) {
      const bool named = rival.format == named_ && !(counted_rival && named_->name == "edgelist");
      if (rival.reading && (named || rivals_.size() == 1)) return std::move(*rival.reading);
    }
    std::string readings = "it has more than one reading, so choose:";
    for (const Rival& rival : rivals_) {
      readings += fmt::format(" --format {} {};", rival.format->name, describe(rival));
    }
    readings.pop_back();
    throw InputError(source_.message(0, readings));
  }

  std::string describe(const Rival& rival) const {
    if (!rival.reading) {
      return fmt::format("({})", base::trim(rival.fault.substr(source_.text.name().size() + 1)));
    }
    const Graph& graph = rival.reading->instance.graph;
    return fmt::format("({}, {})", counted(graph.size(), "vertex"),
                       counted(graph.edge_count(), "edge"));
  }

  Source& source_;
  const Format* named_;  ///< By the extension.
  std::vector<Rival> rivals_;
  std::string complaint_;  ///< Of the format that the user most likely meant.
};

const Format* format_by_signature(std::string_view head) {
  for (const Format& format : all_formats()) {
    if (format.looks_like != nullptr && format.looks_like(head)) return &format;
  }
  return nullptr;
}

/// The graph of a file without a signature. Nothing if its extension names a format with one and
/// the file is no convincing table, as that format's reader then knows best what is wrong.
std::optional<Reading> read_table(Source& source, const Format* forced, bool has_fallback) {
  try {
    Reading reading = TableContest(source).read(forced);
    const Instance& instance = reading.instance;
    const bool may_be_prose = !instance.labels.empty() && !is_integer(instance.labels[0]) &&
                              instance.graph.max_degree() <= 1 && instance.positions.empty();
    if (!(has_fallback && may_be_prose)) return reading;
  } catch (const Misfit&) {
    if (!has_fallback) throw;
  }
  source.text.rewind();
  return std::nullopt;
}

}  // namespace

bool has_signature(Source& source) {
  return format_by_signature(source.text.ahead(head_bytes)) != nullptr;
}

void read_source(Source& source, const std::function<void(Reading)>& accept) {
  const std::string_view head = source.text.ahead(head_bytes);
  const bool is_list = find_bracket_list(head) != std::string_view::npos && !looks_like_json(head);
  const Format* format =
      source.options.format.empty() ? nullptr : &format_named(source.options.format);
  // A bare JSON list is a table, and JSON may hold coordinates.
  if (format != nullptr &&
      ((format->name == "json" && is_list) || (!format->read && !format->read_table))) {
    format = nullptr;
  } else if (format == nullptr || (format->name == "coordinates" && looks_like_json(head))) {
    format = format_by_signature(head);
  } else {
    source.forced = true;
  }
  if (format == nullptr || format->read == nullptr) {
    const std::string_view foreign =
        format == nullptr ? foreign_format(head, source.extension) : "";
    if (!foreign.empty())
      throw Misfit(source.message(0, fmt::format("this is {}, which is not read", foreign)));
    const Format* named = format_of_extension(source.extension);
    const bool has_fallback = format == nullptr && named != nullptr && named->read != nullptr &&
                              !is_list && !base::trim(head).empty();
    if (auto reading = read_table(source, format, has_fallback)) return accept(std::move(*reading));
    format = named;
  }
  source.text.read_once();
  format->read(source, [&](Draft draft) { accept(finish(std::move(draft), source)); });
}

}  // namespace misca::graph::formats
