# Run at every build, so that results name the commit they came from. The header is rewritten only
# when its text changes.
set(commit unknown)
if(EXISTS ${source}/.git)
  execute_process(COMMAND git describe --always --dirty --abbrev=12 WORKING_DIRECTORY ${source}
    OUTPUT_VARIABLE described OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  if(described)
    set(commit ${described})
  endif()
endif()
file(CONFIGURE OUTPUT ${header} CONTENT [[
#pragma once

namespace misca::build {
inline constexpr const char* version = "@version@";
inline constexpr const char* commit = "@commit@";
inline constexpr const char* compiled_with = "@compiled_with@";
}
]])
