# scripts/fuzz builds the harnesses with Clang. This target only lets the linter read them.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(fuzz_harnesses OBJECT EXCLUDE_FROM_ALL ${sources})
target_link_libraries(fuzz_harnesses PRIVATE rahyab_osm rahyab_geodata GDAL::GDAL)
