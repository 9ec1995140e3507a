# swimtest-mpi, which splits one load run over MPI ranks. It is built only where Open MPI is found,
# and swimtest itself never links it.
option(SWIMTEST_MPI "Build swimtest-mpi if Open MPI is found" ON)
if(SWIMTEST_MPI)
  pkg_check_modules(OPEN_MPI QUIET IMPORTED_TARGET ompi-c)
endif()
if(SWIMTEST_MPI AND OPEN_MPI_FOUND)
  add_program(swimtest-mpi cli/mpi_main.c)
  target_link_libraries(swimtest-mpi PRIVATE PkgConfig::OPEN_MPI)
else()
  message(STATUS "swimtest-mpi will not be built")
endif()
