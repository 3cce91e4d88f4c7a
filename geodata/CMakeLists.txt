find_package(GDAL REQUIRED)
find_library(GEOS_LIBRARY geos_c REQUIRED)
find_path(GEOS_INCLUDE_DIR geos_c.h REQUIRED)
find_library(PROJ_LIBRARY proj REQUIRED)
find_path(PROJ_INCLUDE_DIR proj.h REQUIRED)
find_package(Iconv REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(EXPAT REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(GSF REQUIRED IMPORTED_TARGET libgsf-1)
find_library(XLSXWRITER_LIBRARY xlsxwriter REQUIRED)
find_path(XLSXWRITER_INCLUDE_DIR xlsxwriter.h REQUIRED)

rahyab_library(rahyab_geodata "output;spatial;tables" rahyab_base)
target_link_libraries(rahyab_geodata PRIVATE GDAL::GDAL ${GEOS_LIBRARY} ${PROJ_LIBRARY}
                      Boost::headers Iconv::Iconv nlohmann_json::nlohmann_json EXPAT::EXPAT
                      PkgConfig::GSF ${XLSXWRITER_LIBRARY})
target_include_directories(rahyab_geodata SYSTEM PRIVATE ${GEOS_INCLUDE_DIR} ${PROJ_INCLUDE_DIR}
                           ${XLSXWRITER_INCLUDE_DIR})
rahyab_optimise(rahyab_geodata 1)
rahyab_unite(rahyab_geodata .)
