find_package(GDAL REQUIRED)
find_library(GEOS_LIBRARY geos_c REQUIRED)
find_path(GEOS_INCLUDE_DIR geos_c.h REQUIRED)
find_package(Iconv REQUIRED)

rahyab_library(rahyab_geodata . fmt::fmt)
target_link_libraries(rahyab_geodata PRIVATE GDAL::GDAL Iconv::Iconv ${GEOS_LIBRARY})
target_include_directories(rahyab_geodata SYSTEM PRIVATE ${GEOS_INCLUDE_DIR})
rahyab_optimise(rahyab_geodata 1)
