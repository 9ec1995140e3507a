add_executable(eu_bench ${CMAKE_CURRENT_LIST_DIR}/eu_bench.c)
target_link_libraries(eu_bench PRIVATE support)
