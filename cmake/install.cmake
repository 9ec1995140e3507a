# What `cmake --install` and `cpack -G DEB` hold. No installed file names its own prefix, so the
# tree can be moved.
include(GNUInstallDirs)
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME main)
set(STAGE ${PROJECT_BINARY_DIR}/stage)
set(SHARE ${CMAKE_INSTALL_DATADIR}/swimtest)

install(TARGETS swimtest swimmer)
if(TARGET swimtest-mpi)
  install(TARGETS swimtest-mpi RUNTIME COMPONENT mpi OPTIONAL)
endif()
install(DIRECTORY examples schemas vectors DESTINATION ${SHARE} OPTIONAL)
install(FILES core/swimmer.const DESTINATION ${SHARE})
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR} OPTIONAL)

# The public headers, with the folder core/ under the library's name.
function(install_header source destination)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${source})
  file(READ ${PROJECT_SOURCE_DIR}/${source} text)
  string(REPLACE "#include \"core/" "#include \"swimmer/" text "${text}")
  file(WRITE ${STAGE}/${source} "${text}")
  install(FILES ${STAGE}/${source} DESTINATION ${destination})
endfunction()

install_header(core/swimmer.h ${CMAKE_INSTALL_INCLUDEDIR})
file(STRINGS ${PROJECT_SOURCE_DIR}/core/swimmer.h public_headers REGEX "^#include")
list(TRANSFORM public_headers REPLACE "#include \"(.*)\"" "\\1")
foreach(header IN LISTS public_headers)
  install_header(${header} ${CMAKE_INSTALL_INCLUDEDIR}/swimmer)
endforeach()

# The library is static, so what it needs goes on every link line.
file(RELATIVE_PATH PC_TO_PREFIX ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
file(RELATIVE_PATH PC_LIBDIR ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_LIBDIR})
file(RELATIVE_PATH PC_INCLUDEDIR ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
string(REGEX REPLACE "/$" "" PC_TO_PREFIX ${PC_TO_PREFIX})
list(JOIN CORE_LIBS_LDFLAGS " " PC_DEPENDENCIES)
if(SWIMTEST_SANITIZE)
  string(APPEND PC_DEPENDENCIES " -fsanitize=address,undefined")
endif()
configure_file(${CMAKE_CURRENT_LIST_DIR}/swimmer.pc.in ${STAGE}/swimmer.pc @ONLY)
install(FILES ${STAGE}/swimmer.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

# The program writes these two from its tables of options, so they cannot go stale.
if(NOT CMAKE_CROSSCOMPILING)
  add_custom_command(TARGET swimtest POST_BUILD
                     COMMAND swimtest help --man > ${STAGE}/swimtest.1
                     COMMAND swimtest help --bash-completion > ${STAGE}/swimtest.bash
                     BYPRODUCTS ${STAGE}/swimtest.1 ${STAGE}/swimtest.bash VERBATIM)
  install(FILES ${STAGE}/swimtest.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${STAGE}/swimtest.bash RENAME swimtest
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endif()

# The package leaves out swimtest-mpi, which would make it depend on Open MPI.
set(CPACK_INSTALL_CMAKE_PROJECTS "${PROJECT_BINARY_DIR};${PROJECT_NAME};main;/")
set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The swimtest project")
set(CPACK_PACKAGE_DESCRIPTION
    "swimtest certifies a Swimmer client by playing its server, and load-tests a
Swimmer server with thousands of headless clients. The package also holds
libswimmer, as a static library with its headers.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS
    "bash-completion, libgmp-dev, libjansson-dev, libpng-dev, nettle-dev, zlib1g-dev")
include(CPack)
