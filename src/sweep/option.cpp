#include "sweep/option.hpp"

namespace misca::sweep {

const store::Cell& Parameters::value(std::string_view name) const {
  return values_[store::position_of(name, *options_)];
}

bool Parameters::has(std::string_view name) const { return value(name) != store::Cell(); }

bool Parameters::is(std::string_view name, std::string_view word) const {
  return store::to_text(value(name)) == word;
}

double Parameters::real(std::string_view name) const {
  return store::number_in(value(name)).value();
}

std::uint64_t Parameters::count(std::string_view name) const {
  return std::get<std::int64_t>(value(name));
}

bool Parameters::flag(std::string_view name) const { return has(name) && count(name) != 0; }

const std::string& Parameters::text(std::string_view name) const {
  return std::get<std::string>(value(name));
}

}  // namespace misca::sweep
