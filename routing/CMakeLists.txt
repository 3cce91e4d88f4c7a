find_library(METIS_LIBRARY metis REQUIRED)
find_path(METIS_INCLUDE_DIR metis.h REQUIRED)

rahyab_library(rahyab_routing . Boost::headers fmt::fmt Threads::Threads)
target_link_libraries(rahyab_routing PRIVATE ${METIS_LIBRARY})
target_include_directories(rahyab_routing SYSTEM PRIVATE ${METIS_INCLUDE_DIR})
rahyab_precompile(rahyab_routing)
rahyab_unite(rahyab_routing network packing travel)
