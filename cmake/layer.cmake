# misca_compile_options(TARGET): the warnings and floating-point rules of all source.
function(misca_compile_options target)
  # Fused multiply-adds would make results depend on the processor that the compiler aims at.
  # -Wrestrict fires inside std::string's own operator+ with GCC 12.
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -Wno-missing-field-initializers
    $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict> -ffp-contract=off $<$<BOOL:${MISCA_WERROR}>:-Werror>)
  # Inside a project that names no build type, the kernels would otherwise not be optimised.
  target_compile_options(${target} PRIVATE "$<$<CONFIG:>:-O3;-DNDEBUG>")
endfunction()

# misca_layer(NAME LIBRARY...): the library misca_NAME, from every source file under src/NAME.
function(misca_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/${name}/*.cpp)
  add_library(misca_${name} STATIC ${sources})
  target_include_directories(misca_${name} PUBLIC
    ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/src)
  target_link_libraries(misca_${name} PUBLIC ${ARGN})
  misca_compile_options(misca_${name})
  # The layers also go into the shared library, and must be no slower for it.
  set_target_properties(misca_${name} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_compile_options(misca_${name} PRIVATE -fno-semantic-interposition)
  # Highway includes a kernel's file once for each vector target, so it must stand alone.
  list(FILTER sources INCLUDE REGEX "_kernel\\.cpp$")
  set_source_files_properties(${sources} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()
