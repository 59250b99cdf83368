#include "sweep/progress.hpp"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>

#include "base/text.hpp"
#include "sweep/console.hpp"

namespace misca::sweep {

ProgressDisplay::ProgressDisplay(double interval)
    : interval_(interval),
      terminal_(interval == 0 && isatty(STDERR_FILENO) != 0),
      next_time_(terminal_      ? 0.3
                 : interval > 0 ? interval
                                : 2) {}

std::string ProgressDisplay::describe(const Standing& standing) const {
  const double seconds = elapsed_.seconds();
  std::string text =
      fmt::format("{:2}%, {} of {} rows, {}", static_cast<int>(100 * standing.fraction),
                  standing.rows_done, standing.rows, base::format_duration(seconds));
  if (standing.fraction > 0.01 && standing.fraction < 1) {
    text += fmt::format(", about {} left",
                        base::format_duration(seconds * (1 / standing.fraction - 1)));
  }
  return standing.note.empty() ? text : fmt::format("{} ({})", text, standing.note);
}

void ProgressDisplay::show(const Standing& standing) {
  const double seconds = elapsed_.seconds();
  if (seconds < next_time_) return;
  if (!terminal_) {
    next_time_ = seconds + (interval_ > 0 ? interval_ : std::min(seconds, 300.0));
    return say(describe(standing));
  }
  constexpr int bar_width = 20;
  winsize window{};
  const int columns =
      ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0 ? window.ws_col : 80;
  const int filled = std::clamp(static_cast<int>(bar_width * standing.fraction), 0, bar_width);
  const std::string line = fmt::format("[{:{}}] {}", std::string(filled, '#'), bar_width,
                                       base::printable(describe(standing)));
  std::fputs(fmt::format("\r{:.{}}\x1b[K", line, columns - 1).c_str(), stderr);
  drawn_ = true;
}

void ProgressDisplay::erase() {
  if (drawn_) std::fputs("\r\x1b[K", stderr);
  drawn_ = false;
}

}  // namespace misca::sweep
