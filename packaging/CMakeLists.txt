# What `cmake --install` puts where, and the Debian package that `cpack` makes of it.
include(CMakePackageConfigHelpers)
set(root ${PROJECT_SOURCE_DIR})
find_program(MISCA_PYTHON python3 HINTS /usr/bin REQUIRED)

# The component `python` is what pip installs too.
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME program)
install(TARGETS misca)
install(TARGETS misca_library EXPORT misca)
install(DIRECTORY ${root}/include/misca TYPE INCLUDE)
set(cmake_folder ${CMAKE_INSTALL_LIBDIR}/cmake/misca)
install(EXPORT misca NAMESPACE misca:: FILE miscaConfig.cmake DESTINATION ${cmake_folder})
write_basic_package_version_file(miscaConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/miscaConfigVersion.cmake DESTINATION ${cmake_folder})

install(DIRECTORY ${root}/examples ${root}/input ${root}/jobs
  DESTINATION ${CMAKE_INSTALL_DATADIR}/misca USE_SOURCE_PERMISSIONS)
install(FILES ${root}/README.md ${root}/CHANGELOG.md ${root}/CITATION.cff ${root}/LICENSE TYPE DOC)
install(DIRECTORY ${root}/docs TYPE DOC)
install(FILES completion.bash RENAME misca
  DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)

# misca-plot runs under MISCA_PYTHON, and looks for its package in this folder of the prefix.
file(READ ${root}/tools/plot script)
string(REGEX REPLACE "^#![^\n]*" "#!${MISCA_PYTHON}" script "${script}")
file(GENERATE OUTPUT misca-plot CONTENT "${script}")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${root}/tools/plot)
install(PROGRAMS ${CMAKE_CURRENT_BINARY_DIR}/misca-plot TYPE BIN COMPONENT python)
install(DIRECTORY ${root}/tools/misca DESTINATION lib/python3/dist-packages COMPONENT python
  PATTERN __pycache__ EXCLUDE)

set(man_page ${CMAKE_CURRENT_BINARY_DIR}/misca.1)
add_custom_command(OUTPUT ${man_page} DEPENDS misca ${root}/tools/reference
  COMMAND ${MISCA_PYTHON} ${root}/tools/reference $<TARGET_FILE:misca> ${man_page} VERBATIM)
add_custom_target(man_page ALL DEPENDS ${man_page})
install(FILES ${man_page} misca-plot.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)

# All that is installed, without the tests.
add_custom_target(product DEPENDS misca misca_library man_page)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The misca developers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
  "misca samples the probabilistic automaton, solves the quantum one, and compiles
it to Rydberg drives, on a laptop or on a cluster.")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
# Beside the libraries that dpkg finds itself: mpirun, the OpenBLAS whose threads are OpenMP's,
# and what misca-plot imports.
set(CPACK_DEBIAN_PACKAGE_DEPENDS
  "openmpi-bin, libopenblas0-openmp, python3, python3-h5py, python3-matplotlib, python3-scipy")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "python3-networkx, python3-pandas")
include(CPack)
