#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "graph/instance.hpp"

// The names under which files of any format keep positions.
namespace misca::graph::formats {

/// Of a unit of length, by its symbol or its name.
std::optional<double> micrometres_in(std::string_view unit);

/// What a key or a heading holds.
struct PositionKey {
  std::optional<std::size_t> axis;    ///< 0 for x. Nothing for a whole point.
  std::optional<double> micrometres;  ///< In the unit that it names.
};

/// For x, "X (nm)" or pos_x, and for pos, coords or "Position [µm]". Nothing for other names.
std::optional<PositionKey> position_key(std::string_view name);

/// The two or three numbers of a text such as "0.5, 1", "(0,5; 1)" or "[0.5 1]", or none.
std::vector<std::string> split_point(std::string_view text);

/// Gathers the position of a node from its attributes.
class NodePosition {
 public:
  /// Ignores other keys. A key of a whole point may come once for each axis, as NetworkX writes a
  /// list in GML. The first value of an axis counts.
  void take(std::string_view key, std::string_view value);

  /// In µm if it `has_unit`. Nothing without x and y.
  std::optional<Position> position() const;

  bool has_unit = false;

 private:
  std::array<std::optional<double>, 3> coordinates_;
  std::size_t next_axis_ = 0;
};

}  // namespace misca::graph::formats
