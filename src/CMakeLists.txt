# The layers from the bottom up. Each uses only the ones that it names.
misca_layer(base fmt::fmt ZLIB::ZLIB)
misca_layer(hpc misca_base MPI::MPI_CXX OpenMP::OpenMP_CXX HDF5::HDF5
  misca::blas PkgConfig::SLEPC PkgConfig::PETSC)
misca_layer(linalg misca_hpc Eigen3::Eigen)
misca_layer(graph misca_hpc nlohmann_json::nlohmann_json EXPAT::EXPAT
  misca::nauty)
misca_layer(problem misca_graph)
misca_layer(pca misca_problem PkgConfig::HIGHWAY)
misca_layer(qca misca_problem misca_linalg PkgConfig::HIGHWAY PkgConfig::NLOPT)
misca_layer(rydberg misca_qca PkgConfig::NLOPT)
misca_layer(store misca_graph)
misca_layer(sweep misca_store misca_problem)
misca_layer(commands misca_sweep misca_pca misca_qca misca_rydberg)

# The default device of `misca anneal` is compiled in from its file.
set(aquila_file ${PROJECT_SOURCE_DIR}/input/devices/aquila.ini)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${aquila_file})
file(READ ${aquila_file} aquila_ini)
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/misca_aquila.hpp
  CONTENT "constexpr const char* aquila_ini = R\"ini(@aquila_ini@)ini\";\n" @ONLY)
target_include_directories(misca_rydberg PRIVATE ${PROJECT_BINARY_DIR}/generated)

set(version_header ${PROJECT_BINARY_DIR}/generated/misca_version.hpp)
set(write_version ${CMAKE_COMMAND} -Dsource=${PROJECT_SOURCE_DIR} -Dheader=${version_header}
  -Dversion=${PROJECT_VERSION}
  "-Dcompiled_with=Highway ${HIGHWAY_VERSION}, built by ${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}"
  -P ${PROJECT_SOURCE_DIR}/cmake/version.cmake)
execute_process(COMMAND ${write_version})
add_custom_target(misca_version COMMAND ${write_version} BYPRODUCTS ${version_header} VERBATIM)
add_dependencies(misca_sweep misca_version)
target_include_directories(misca_sweep PRIVATE ${PROJECT_BINARY_DIR}/generated)
set_source_files_properties(sweep/provenance.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

file(GLOB_RECURSE cli_sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(misca ${cli_sources})
target_link_libraries(misca PRIVATE misca_commands Boost::program_options)
# Nothing calls a command by name: its file registers it.
target_sources(misca PRIVATE $<TARGET_OBJECTS:misca_commands>)
misca_compile_options(misca)
set_target_properties(misca PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# The public library, which shows nothing of the layers behind include/misca.
file(GLOB library_sources CONFIGURE_DEPENDS library/*.cpp)
add_library(misca_library SHARED ${library_sources})
add_library(misca::misca ALIAS misca_library)
target_link_libraries(misca_library PRIVATE misca_commands)
target_sources(misca_library PRIVATE $<TARGET_OBJECTS:misca_commands>)
target_include_directories(misca_library PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(misca_library PUBLIC cxx_std_20)
misca_compile_options(misca_library)
# Its structs gain fields from release to release, so each has a library name of its own.
set_target_properties(misca_library PROPERTIES OUTPUT_NAME misca EXPORT_NAME misca
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
