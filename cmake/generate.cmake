# Data that is compiled into the program, so that it runs with no files beside it.
set(GENERATED ${PROJECT_BINARY_DIR}/generated)

# The default constants, as designated initialisers.
set(constants_file ${PROJECT_SOURCE_DIR}/core/swimmer.const)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${constants_file})
file(STRINGS ${constants_file} constants REGEX "^[A-Z]")
list(TRANSFORM constants REPLACE "^([A-Z0-9_]+) *= *([0-9A-Fx]+).*" "[SW_\\1] = \\2,")
list(JOIN constants "\n" constants)
file(CONFIGURE OUTPUT ${GENERATED}/default_constants.inc CONTENT "${constants}\n")

# Writes generated/<name>.inc, with a row {"path", "text"} for each text file that matches, in
# order of path. support/embedded.h has the type of a row.
function(embed_files name)
  list(TRANSFORM ARGN PREPEND ${PROJECT_SOURCE_DIR}/ OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE paths CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${patterns})
  set(rows "")
  foreach(path IN LISTS paths)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${path})
    file(READ ${PROJECT_SOURCE_DIR}/${path} text)
    string(REPLACE "\\" "\\\\" text "${text}")
    string(REPLACE "\"" "\\\"" text "${text}")
    string(REPLACE "??" "?\\?" text "${text}")
    string(REPLACE "\n" "\\n\"\n\"" text "${text}")
    string(APPEND rows "{\"${path}\", \"${text}\"},\n")
  endforeach()
  file(WRITE ${GENERATED}/${name}.new "${rows}")
  configure_file(${GENERATED}/${name}.new ${GENERATED}/${name}.inc COPYONLY)
endfunction()

embed_files(standard_vectors vectors/*.json)
embed_files(demo_files harness/demo/*.asm)
embed_files(builtin_scenario examples/scenarios/demo.json)
embed_files(report_assets reports/*.css reports/*.js)
