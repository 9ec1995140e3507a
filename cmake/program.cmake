# How the programs are linked.
set(PROGRAM_PARTS cli conformance loadgen harness reports device support swimmer)

set(WITH_LTO OFF)
if(SWIMTEST_LTO AND CMAKE_BUILD_TYPE STREQUAL Release)
  include(CheckIPOSupported)
  check_ipo_supported(RESULT WITH_LTO)
endif()

# Link-time optimisation saves about a tenth of a light frame's time. It works on copies, since
# libraries that are installed, or linked again for each planted fault, must be plain object code.
if(WITH_LTO)
  foreach(part loadgen swimmer)
    add_library(${part}_lto OBJECT $<TARGET_PROPERTY:${part},SOURCES>)
    foreach(property INCLUDE_DIRECTORIES COMPILE_DEFINITIONS COMPILE_OPTIONS)
      set_property(TARGET ${part}_lto PROPERTY ${property} $<TARGET_PROPERTY:${part},${property}>)
    endforeach()
    set_property(TARGET ${part}_lto PROPERTY INTERPROCEDURAL_OPTIMIZATION ON)
    add_dependencies(${part}_lto ${part})
    list(TRANSFORM PROGRAM_PARTS REPLACE "^${part}$" ${part}_lto)
  endforeach()
endif()

# From the objects, not the archives, so that two functions of one name cannot link unnoticed.
function(add_program name main)
  list(TRANSFORM PROGRAM_PARTS REPLACE ".+" "$<TARGET_OBJECTS:\\0>" OUTPUT_VARIABLE objects)
  add_executable(${name} ${main} ${objects})
  target_compile_options(${name} PRIVATE ${SOURCE_WARNINGS})
  target_link_libraries(${name} PRIVATE cli)
  set_property(TARGET ${name} PROPERTY INTERPROCEDURAL_OPTIMIZATION ${WITH_LTO})
endfunction()
