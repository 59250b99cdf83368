cmake_minimum_required(VERSION 3.22)
project(misca VERSION 0.2.0 LANGUAGES C CXX
  DESCRIPTION "Maximum Independent Set with probabilistic and quantum cellular automata")

option(MISCA_TESTS "Build the tests" OFF)
option(MISCA_BENCHMARKS "Build the programs that tools/bench runs" OFF)
option(MISCA_WERROR "Treat compiler warnings in the source as errors" OFF)
set(MISCA_SHARED "" CACHE PATH "A folder of public graphs and reference values for the tests")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# An installed program then finds libraries that came from modules without those being loaded.
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)

include(GNUInstallDirs)
include(cmake/dependencies.cmake)
include(cmake/layer.cmake)
# Another project that fetches this one builds only what it links.
if(PROJECT_IS_TOP_LEVEL)
  add_subdirectory(src)
  add_subdirectory(packaging)
else()
  add_subdirectory(src EXCLUDE_FROM_ALL)
endif()

if(MISCA_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(MISCA_BENCHMARKS)
  add_subdirectory(bench)
endif()
