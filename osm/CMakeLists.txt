find_path(OSMIUM_INCLUDE_DIR osmium/version.hpp REQUIRED)
find_package(ZLIB REQUIRED)
find_package(BZip2 REQUIRED)
find_package(EXPAT REQUIRED)

rahyab_library(rahyab_osm . rahyab_routing)
target_link_libraries(rahyab_osm PRIVATE ZLIB::ZLIB BZip2::BZip2 EXPAT::EXPAT)
target_include_directories(rahyab_osm SYSTEM PRIVATE ${OSMIUM_INCLUDE_DIR})
rahyab_optimise(rahyab_osm 2)
