rahyab_library(rahyab_osm . rahyab_routing)
target_link_libraries(rahyab_osm PRIVATE osmium::osmium ZLIB::ZLIB BZip2::BZip2 EXPAT::EXPAT)
rahyab_optimise(rahyab_osm 2)
rahyab_unite(rahyab_osm .)
