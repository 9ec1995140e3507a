cmake_minimum_required(VERSION 3.20)
project(swimtest VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "Conformance harness and load generator for the Swimmer protocol")

option(BUILD_TESTING "Build the tests" ON)
option(SWIMTEST_WERROR "Treat warnings as errors" OFF)
option(SWIMTEST_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_C_STANDARD 17)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
pkg_check_modules(CORE_LIBS REQUIRED IMPORTED_TARGET jansson zlib nettle hogweed gmp libpng)
pkg_check_modules(EVENT REQUIRED IMPORTED_TARGET libevent_core libevent_extra)

add_compile_definitions(_GNU_SOURCE SWIMTEST_VERSION="${PROJECT_VERSION}")
add_compile_options(-Wall -Wextra $<$<BOOL:${SWIMTEST_WERROR}>:-Werror>)
set(SOURCE_WARNINGS -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla)
if(SWIMTEST_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
endif()

# One static library from every source file below a folder.
function(add_folder_library name folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.c)
  list(FILTER sources EXCLUDE REGEX "main\\.c$")
  add_library(${name} STATIC ${sources})
  target_include_directories(${name} PUBLIC ${PROJECT_SOURCE_DIR}
                             PRIVATE ${PROJECT_BINARY_DIR}/generated)
  target_compile_options(${name} PRIVATE ${SOURCE_WARNINGS})
  target_link_libraries(${name} PUBLIC ${ARGN})
endfunction()

include(cmake/generate.cmake)
add_folder_library(swimmer core PkgConfig::CORE_LIBS)
add_folder_library(support support swimmer m)
add_folder_library(device device support)
add_folder_library(reports reports support PkgConfig::EVENT)
add_folder_library(harness harness support PkgConfig::EVENT)
add_folder_library(loadgen loadgen reports)
add_folder_library(conformance conformance harness reports Threads::Threads)
add_folder_library(cli cli conformance loadgen device)

# From the objects, not the archives, so that two functions of one name cannot link unnoticed.
set(objects cli conformance loadgen harness reports device support swimmer)
list(TRANSFORM objects REPLACE ".+" "$<TARGET_OBJECTS:\\0>")
add_executable(swimtest cli/main.c ${objects})
target_compile_options(swimtest PRIVATE ${SOURCE_WARNINGS})
target_link_libraries(swimtest PRIVATE cli)

include(cmake/mpi.cmake)
include(cmake/install.cmake)
if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
