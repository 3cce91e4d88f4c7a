rahyab_library(rahyab_geodata "output;spatial;tables" rahyab_base)
target_link_libraries(rahyab_geodata PRIVATE GDAL::GDAL geos::geos proj::proj Boost::headers
                      Iconv::Iconv ICU::uc nlohmann_json::nlohmann_json EXPAT::EXPAT
                      xlsxwriter::xlsxwriter)
rahyab_optimise(rahyab_geodata 1)
rahyab_unite(rahyab_geodata output spatial tables)
# The macros of windows.h would clash with names in the other files.
set_source_files_properties(output/system.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION "${WIN32}")
