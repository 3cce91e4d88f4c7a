# Built only on request: cmake --build build --target table_bench
add_executable(table_bench EXCLUDE_FROM_ALL table_bench.cpp)
target_link_libraries(table_bench PRIVATE rahyab_osm)

add_subdirectory(studies)
