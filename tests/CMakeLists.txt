find_package(GTest REQUIRED)

# Open MPI refuses root and more ranks than cores unless told; tests talk through shared memory.
set(mpi_environment
  OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1
  OMPI_MCA_hwloc_base_binding_policy=none OMPI_MCA_mpi_yield_when_idle=1 OMPI_MCA_pml=ob1
  OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo OMPI_MCA_plm_rsh_agent=false
  PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe OMP_WAIT_POLICY=passive)

# The sanitizers slow the sampler some thirty times. Tests that only need a row to last take fewer runs.
set(timeout 900)
set(slowdown 1)
if(CMAKE_BUILD_TYPE STREQUAL Sanitize)
  set(timeout 3600)
  set(slowdown 25)
endif()

add_library(test_main OBJECT support/main.cpp)
target_link_libraries(test_main PUBLIC misca_hpc GTest::gtest GTest::gmock)
target_include_directories(test_main PUBLIC .)

# One program for each layer. Suites whose names end in OnRanks run again on 2 and 3 ranks.
foreach(layer base hpc linalg graph problem pca qca rydberg store sweep library)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${layer}/*_test.cpp)
  add_executable(${layer}_tests ${sources})
  target_link_libraries(${layer}_tests PRIVATE test_main misca_${layer})
  target_compile_options(${layer}_tests PRIVATE -O1)
  add_test(NAME ${layer} COMMAND ${layer}_tests)
  set_tests_properties(${layer} PROPERTIES ENVIRONMENT "${mpi_environment}" TIMEOUT ${timeout})
  if(layer MATCHES "^(hpc|problem|pca|qca|rydberg)$")
    foreach(ranks 2 3)
      add_test(NAME ${layer}_on_${ranks}_ranks COMMAND ${MPIEXEC_EXECUTABLE} -n ${ranks}
        $<TARGET_FILE:${layer}_tests> --gtest_filter=*OnRanks.*)
      set_tests_properties(${layer}_on_${ranks}_ranks PROPERTIES
        ENVIRONMENT "${mpi_environment}" TIMEOUT ${timeout} PROCESSORS 2)
    endforeach()
  endif()
endforeach()

add_executable(library_example ../examples/library/main.cpp)
target_link_libraries(library_example PRIVATE misca::misca)

file(GLOB scripts CONFIGURE_DEPENDS cli/test_*.py)
foreach(script ${scripts})
  get_filename_component(name ${script} NAME_WE)
  string(REPLACE test_ cli_ name ${name})
  add_test(NAME ${name} COMMAND ${MISCA_PYTHON} -B -m pytest -q -rs -p no:cacheprovider ${script}
    --misca=$<TARGET_FILE:misca> --shared=${MISCA_SHARED})
  set_tests_properties(${name} PROPERTIES TIMEOUT ${timeout}
    ENVIRONMENT MISCA_SLOWDOWN=${slowdown})
  # `tools/check --quick` runs the C++ tests and these.
  if(NOT name MATCHES "^cli_(docs|formats|info|options|output|pca|qca|relax|release|stored|twin|weights)$")
    set_tests_properties(${name} PROPERTIES LABELS slow)
  endif()
endforeach()
