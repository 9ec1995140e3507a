pkg_check_modules(CHECK REQUIRED IMPORTED_TARGET check)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

file(GLOB kit_sources CONFIGURE_DEPENDS kit/*.c)
add_library(test_kit STATIC ${kit_sources})
target_link_libraries(test_kit PUBLIC cli PkgConfig::CHECK)
target_compile_definitions(test_kit PUBLIC SOURCE_DIR="${PROJECT_SOURCE_DIR}")

# Each NAME_test.c is a Check program.
file(GLOB_RECURSE unit_tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.c)
foreach(source IN LISTS unit_tests)
  string(REGEX REPLACE "\\.c$" "" name ${source})
  string(REPLACE "/" "_" target ${name})
  add_executable(${target} ${source})
  target_link_libraries(${target} PRIVATE test_kit)
  add_test(NAME ${name} COMMAND ${target})
  set_tests_properties(${name} PROPERTIES LABELS unit TIMEOUT 120)
endforeach()

# Each e2e/test_NAME.py drives the built program as a user would. Debian's own interpreter comes
# first, because it is the one that sees Debian's Python packages.
find_program(PYTHON python3 HINTS /usr/bin REQUIRED)
file(GLOB e2e_tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/e2e e2e/test_*.py)
foreach(source IN LISTS e2e_tests)
  string(REGEX REPLACE "\\.py$" "" module ${source})
  add_test(NAME e2e/${module} COMMAND ${PYTHON} -B -m unittest -v ${module}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/e2e)
  set_tests_properties(e2e/${module} PROPERTIES LABELS e2e TIMEOUT 300
                       ENVIRONMENT SWIMTEST_BUILD=${PROJECT_BINARY_DIR})
endforeach()

include(bench/bench.cmake)
include(fuzz/fuzz.cmake)
