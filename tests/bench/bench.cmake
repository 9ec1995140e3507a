# The programs that run.py measures against. `cmake --build build --target bench` builds them all.
foreach(name bench_server bench_client)
  add_executable(${name} ${CMAKE_CURRENT_LIST_DIR}/${name}.c)
  target_link_libraries(${name} PRIVATE support)
endforeach()
include(${CMAKE_CURRENT_LIST_DIR}/eu.cmake)
add_custom_target(bench DEPENDS swimtest bench_server bench_client eu_bench)
