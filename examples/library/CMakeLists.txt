cmake_minimum_required(VERSION 3.22)
project(example LANGUAGES CXX)

# An installed misca, or with -DMISCA_GIT=URL one that is fetched and built along with this project.
if(MISCA_GIT)
  include(FetchContent)
  FetchContent_Declare(misca GIT_REPOSITORY ${MISCA_GIT} GIT_TAG main)
  FetchContent_MakeAvailable(misca)
else()
  find_package(misca 0.1 REQUIRED)
endif()

add_executable(example main.cpp)
target_link_libraries(example PRIVATE misca::misca)
