# Each NAME_fuzz.c is a libFuzzer target, which tests/fuzz/run builds as fuzz_NAME. An ordinary
# build only compiles them, so that they keep up with the code and clang-tidy sees them.
option(SWIMTEST_FUZZ "Build the libFuzzer targets; needs clang and SWIMTEST_SANITIZE" OFF)

file(GLOB fuzz_targets CONFIGURE_DEPENDS fuzz/*_fuzz.c)
add_library(fuzz_kit STATIC fuzz/fuzz.c fuzz/script.c kit/samples.c)
target_link_libraries(fuzz_kit PUBLIC support)
target_compile_definitions(fuzz_kit PUBLIC SOURCE_DIR="${PROJECT_SOURCE_DIR}")

if(NOT SWIMTEST_FUZZ)
  add_library(fuzz_objects OBJECT ${fuzz_targets})
  target_link_libraries(fuzz_objects PRIVATE fuzz_kit)
  return()
endif()
if(NOT CMAKE_C_COMPILER_ID STREQUAL "Clang" OR NOT SWIMTEST_SANITIZE)
  message(FATAL_ERROR "SWIMTEST_FUZZ needs clang and SWIMTEST_SANITIZE; tests/fuzz/run sets both")
endif()

# Every other library, and every target, takes this on from libswimmer. Tracing comparisons would
# trace UndefinedBehaviorSanitizer's too, which takes half the time; the dictionary stands in for it.
target_compile_options(swimmer PUBLIC -fsanitize=fuzzer-no-link -fno-sanitize-coverage=trace-cmp)

# What a target needs beyond support/ and core/. The rest is not built, to save time.
set(fuzz_needs_csv loadgen)
set(fuzz_needs_reports reports)
set(fuzz_needs_resources device)
set(fuzz_needs_scenarios loadgen)
set(fuzz_needs_vectors conformance)

foreach(source IN LISTS fuzz_targets)
  string(REGEX REPLACE "^.*/(.*)_fuzz\\.c$" "\\1" name ${source})
  add_executable(fuzz_${name} ${source})
  target_link_libraries(fuzz_${name} PRIVATE fuzz_kit ${fuzz_needs_${name}})
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
endforeach()
