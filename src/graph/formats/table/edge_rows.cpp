#include "graph/formats/table/edge_rows.hpp"

#include <algorithm>

#include "graph/formats/words.hpp"

namespace misca::graph::formats {
namespace {

class EdgeRowReader {
 public:
  EdgeRowReader(Source& source, const Layout& layout, const EdgeColumns& columns, RowKind doubt)
      : source_(source), layout_(layout), columns_(columns), doubt_(doubt) {}

  EdgeRows read() {
    RowReader rows = layout_.rows(source_);
    bool below_header = columns_.header.line == 0;
    for (Row row; rows.next(row);) {
      if (below_header) {
        take_row(row);
      } else if (row.fields == columns_.header.fields) {
        below_header = true;
      } else {
        draft_.skipped.add(row.line, row.text());
      }
    }
    if (!columns_.numeric && last_.row.width() > 0 && !fits_header(last_.row))
      leading_.push_back(last_);
    for (const auto* outer_rows : {&leading_, &run_}) {
      for (const OuterRow& outer : *outer_rows) keep_or_drop(outer);
    }
    if (rows.tight_comments() > 0 && !columns_.numeric) {
      draft_.warn(0, "skipped {} among the edges; a label that starts with # or % needs quotes",
                  counted(rows.tight_comments(), "comment"));
    }
    return {std::move(draft_), std::move(labels_), std::move(single_rows_), zero_weights_};
  }

 private:
  /// NumPy and pandas write the vertex 3 as 3.0 or 3.000e+00, and R has 1e+05. Beside plain
  /// integers, 3.000 may be a spreadsheet's three thousand.
  std::string spelling(std::string_view label) const {
    const std::size_t mark = label.find_first_of(".,+");
    const bool may_be_thousands = columns_.plain_integers && mark + 4 == label.size();
    const bool respelled =
        columns_.numeric && !columns_.fractions && mark < label.size() && !may_be_thousands;
    const auto value = respelled ? parse_number(label) : std::nullopt;
    return (value ? whole_number_text(*value) : std::nullopt).value_or(std::string(label));
  }

  Vertex number_of(const Row& row, std::size_t column, bool mention) {
    const std::string_view label = row[column];
    if (label.empty()) return no_label;
    const bool verbatim = is_integer(label) || (row.has_quotes && columns_.declared);
    if (!verbatim && is_spreadsheet_error(label))
      source_.fail("{} is a spreadsheet's error, and no vertex", excerpt(label));
    const Vertex number = labels_.add(verbatim ? label : std::string_view(spelling(label)));
    mentions_.resize(labels_.size());
    if (mention && mentions_[number] < 3) ++mentions_[number];
    return number;
  }

  bool has_weight(const Row& row) const {
    return row.width() > columns_.weight && row[columns_.weight] != "{}";
  }

  /// Whether a program wrote the row below its header, so that it is no remark.
  bool fits_header(const Row& row) const {
    if (layout_.stated) return row.width() <= 2;
    return row.width() <= columns_.header.width() && (row.has_quotes || is_all_integers(row));
  }

  bool is_regular(const Row& row, bool edge_form, bool after_gap) const {
    if (layout_.separator == by_brackets) return true;
    if (fits_header(row) && !after_gap && run_.empty()) return true;
    if (!columns_.numeric) return edge_form && !after_gap;
    if (columns_.joins_numbers(row)) return edge_form || !(after_gap || !run_.empty());
    return row.width() == 1 && is_integer(row[0]);
  }

  void take_row(Row& row) {
    if (row.fields == columns_.header.fields && columns_.numeric) return;  // Of a second part.
    const bool edge_form = columns_.has_edge_form(row);
    const bool after_gap = row.after_gap && !columns_.double_spaced;
    const bool regular = is_regular(row, edge_form, after_gap);
    const Vertex known = labels_.size();
    const Vertex u = number_of(row, columns_.from, edge_form || regular);
    const Vertex v = number_of(row, columns_.to, edge_form || regular);
    draft_.add_edge(source_, u == no_label ? v : u, u == no_label ? u : v);
    draft_.dropped_weights += has_weight(row) ? 1 : 0;
    zero_weights_ += row.width() == 3 && parse_number(row[columns_.weight]) == 0 ? 1 : 0;
    const std::size_t entry = draft_.edges.size() - 1;
    // A program may name a vertex ahead of its edges, to give it its place in the order.
    const bool announces = (row.quoted || layout_.stated) && u != no_label && u >= known;
    if ((u == no_label) != (v == no_label) && !announces)
      single_rows_.emplace_back(entry, row.line);
    if (after_gap && !body_started_) {
      for (OuterRow& outer : run_) outer.set_off = true;
    }
    // Among words, even the first row of the right form may be a header.
    const bool may_be_header = entry == run_.size() && !columns_.numeric && !seen_edge_form_ &&
                               columns_.header.width() == 0 && !layout_.stated;
    const bool opens_body = !body_started_ && edge_form && seen_edge_form_ && !columns_.numeric;
    seen_edge_form_ = seen_edge_form_ || edge_form;
    if ((regular && !(may_be_header && !body_started_)) || opens_body) {
      end_run();
      last_.entry = entry;
      std::swap(last_.row, row);
      return;
    }
    constexpr std::size_t most_outer_rows = 10'000;
    if (run_.size() == most_outer_rows) body_started_ = true, end_run();
    const bool set_off = body_started_ && (after_gap || (!run_.empty() && run_.back().set_off));
    run_.push_back({row, entry, !body_started_, set_off});
  }

  /// The odd rows so far were followed by a regular one, and so lead the body or lie within it.
  void end_run() {
    if (!std::exchange(body_started_, true)) std::swap(leading_, run_);
    for (const OuterRow& outer : run_) {
      const Row& row = outer.row;
      const bool lone = row[columns_.from].empty() != row[columns_.to].empty();
      const bool plausible = lone ? !columns_.numeric || is_integer(row[0])
                                  : columns_.has_edge_form(row) || columns_.joins_numbers(row) ||
                                        (layout_.separator != by_white_space && !columns_.numeric);
      if (plausible || doubt_ == RowKind::data) continue;
      if (doubt_ != RowKind::text) {
        source_.fail_at<Mismatch>(row.line,
                                  "{} is neither an edge nor a comment. A comment starts with #, "
                                  "and a label with spaces needs quotes",
                                  excerpt(row.text()));
      }
      drop(outer);
    }
    run_.clear();
  }

  void drop(const OuterRow& outer) {
    draft_.edges[outer.entry] = {no_label, no_label};
    draft_.dropped_weights -= has_weight(outer.row) ? 1 : 0;
    draft_.skipped.add(outer.row.line, outer.row.text());
  }

  OtherRows other_rows_than(const OuterRow& outer) const {
    const Edge own = draft_.edges[outer.entry];
    const int own_mentions = !columns_.has_edge_form(outer.row) ? 0
                             : own.first == own.second          ? 2
                                                                : 1;
    const auto recurs = [this, own_mentions](std::string_view label) {
      const auto number = labels_.find(spelling(label));
      return number && mentions_[*number] > own_mentions;
    };
    const auto has_alike = [this, own](std::string_view label) {
      for (Vertex other = 0; other < std::min<Vertex>(labels_.size(), 100); ++other) {
        if (other == own.first || other == own.second || mentions_[other] == 0) continue;
        if (are_alike(label.substr(0, 100), labels_[other].substr(0, 100))) return true;
      }
      return false;
    };
    return {recurs, has_alike};
  }

  void keep_or_drop(const OuterRow& outer) {
    RowKind kind = classify_outer_row(outer, columns_, other_rows_than(outer));
    const bool below_header = outer.leads && (columns_.declared || columns_.header.width() > 0);
    const bool alone = draft_.edges.size() == 1 && outer.row.width() >= 2;
    if ((below_header || layout_.stated) && kind != RowKind::text && !outer.set_off) return;
    if (kind == RowKind::likely_data && (alone || doubt_ == RowKind::data)) return;
    if (kind == RowKind::doubtful && alone) return;
    if (kind == RowKind::doubtful || (kind == RowKind::likely_data && source_.forced)) {
      kind = doubt_;
    }
    const std::string text = excerpt(outer.row.text());
    if (kind == RowKind::text) drop(outer);
    if (kind == RowKind::text && outer.leads && !outer.set_off && columns_.width > 2 &&
        outer.row.width() == columns_.width && columns_.header.width() == 0 &&
        !columns_.has_edge_form(outer.row)) {
      draft_.warn(outer.row.line, "took the columns under {} and {} for the ends of the edges",
                  excerpt(outer.row[columns_.from]), excerpt(outer.row[columns_.to]));
    }
    if (kind == RowKind::likely_data && !std::exchange(warned_of_outer_row_, true)) {
      draft_.warn(outer.row.line, "{} was read as an edge of its own; a remark needs # before it",
                  text);
    }
    if (kind == RowKind::doubtful) {
      source_.fail_at(outer.row.line,
                      "{} has two readings: as part of the graph (--format edgelist), or as a "
                      "heading or remark (--format annotated-edgelist)",
                      text);
    }
  }

  Source& source_;
  const Layout& layout_;
  const EdgeColumns& columns_;
  const RowKind doubt_;
  Draft draft_;
  LabelTable labels_{source_};
  std::vector<std::uint8_t> mentions_;  ///< By label, in rows of the right form, up to 3.
  std::vector<OuterRow> leading_;
  std::vector<OuterRow> run_;  ///< The odd rows since the last regular one.
  OuterRow last_;              ///< The last regular row.
  std::vector<std::pair<std::size_t, std::uint64_t>> single_rows_;
  std::uint64_t zero_weights_ = 0;
  bool body_started_ = false;
  bool seen_edge_form_ = false;
  bool warned_of_outer_row_ = false;
};

}  // namespace

EdgeRows read_edge_rows(Source& source, const Layout& layout, const EdgeColumns& columns,
                        RowKind doubt) {
  return EdgeRowReader(source, layout, columns, doubt).read();
}

}  // namespace misca::graph::formats
