# The libraries of the cross-build, as the targets that ../Libraries.cmake would find. Each is only
# headers, or is compiled into the program, or is loaded at run time from QGIS.

set(RAHYAB_SOURCES "" CACHE PATH "The folder into which scripts/windows unpacks the pinned sources")

# The headers that suit any system are linked into one folder, to keep those of Linux out of sight.
set(headers ${PROJECT_BINARY_DIR}/include)
file(MAKE_DIRECTORY ${headers})
foreach(name boost catch2 CLI nlohmann osmium protozero toml++ unicode geos geos_c.h proj.h
        ${CMAKE_HOST_SYSTEM_PROCESSOR}-linux-gnu/curl)
  cmake_path(GET name FILENAME link)
  file(CREATE_LINK /usr/include/${name} ${headers}/${link} SYMBOLIC)
endforeach()
file(CREATE_LINK ${CMAKE_CURRENT_LIST_DIR}/iconv.h ${headers}/iconv.h SYMBOLIC)

foreach(name Boost::headers Catch2::Catch2 CLI11::CLI11 nlohmann_json::nlohmann_json osmium::osmium
        tomlplusplus::tomlplusplus
        CURL::libcurl GDAL::GDAL geos::geos Iconv::Iconv ICU::i18n ICU::uc proj::proj)
  add_library(${name} INTERFACE IMPORTED)
  target_include_directories(${name} INTERFACE ${headers})
endforeach()
set(Catch2_VERSION 2)
target_include_directories(GDAL::GDAL INTERFACE /usr/include/gdal)
target_link_libraries(osmium::osmium INTERFACE ws2_32)
# Plain calls under plain names, for Imports.cmake to find.
target_compile_definitions(CURL::libcurl INTERFACE CURL_STATICLIB)
target_compile_definitions(ICU::uc INTERFACE U_DISABLE_RENAMING=1 U_STATIC_IMPLEMENTATION)

set(ZLIB_USE_STATIC_LIBS ON)
find_package(ZLIB REQUIRED)

# Compiles the files below `folder` that match the remaining arguments.
function(rahyab_pinned name alias folder include)
  list(TRANSFORM ARGN PREPEND ${RAHYAB_SOURCES}/${folder}/)
  file(GLOB sources ${ARGN})
  add_library(${name} STATIC ${sources})
  add_library(${alias} ALIAS ${name})
  target_include_directories(${name} SYSTEM PUBLIC ${RAHYAB_SOURCES}/${folder}/${include})
  target_compile_options(${name} PRIVATE -w -O2)
endfunction()

rahyab_pinned(fmt fmt::fmt fmtlib include src/format.cc)

rahyab_pinned(bz2 BZip2::BZip2 bzip2 . blocksort.c bzlib.c compress.c crctable.c decompress.c
              huffman.c randtable.c)

rahyab_pinned(expat EXPAT::EXPAT expat/expat lib lib/xmlparse.c lib/xmlrole.c lib/xmltok.c)
file(CONFIGURE OUTPUT expat/expat_config.h CONTENT
     "#define BYTEORDER 1234\n#define XML_CONTEXT_BYTES 1024\n#define XML_DTD 1\n#define XML_NS 1\n#define XML_GE 1\n")
target_include_directories(expat PRIVATE ${PROJECT_BINARY_DIR}/expat)
target_compile_definitions(expat PUBLIC XML_STATIC)

rahyab_pinned(xlsxwriter xlsxwriter::xlsxwriter libxlsxwriter include src/*.c
              third_party/minizip/ioapi.c third_party/minizip/zip.c third_party/tmpfileplus/*.c)
target_compile_definitions(xlsxwriter PRIVATE NOCRYPT USE_NO_MD5)
target_link_libraries(xlsxwriter PUBLIC ZLIB::ZLIB)
target_compile_options(xlsxwriter PRIVATE -O1)

rahyab_pinned(metis metis::metis metis include libmetis/*.c GKlib/error.c GKlib/mcore.c
              GKlib/memory.c GKlib/random.c GKlib/timers.c GKlib/util.c)
file(CONFIGURE OUTPUT metis/sys/resource.h CONTENT "")  # Included, though unused on Windows.
target_include_directories(metis PRIVATE ${RAHYAB_SOURCES}/metis/GKlib
                           ${RAHYAB_SOURCES}/metis/libmetis ${PROJECT_BINARY_DIR}/metis)
# With the rand() of Windows a seed would give another plan than on Linux.
target_sources(metis PRIVATE ${CMAKE_CURRENT_LIST_DIR}/metis_rand.c)
target_compile_definitions(metis PRIVATE rand=metis_rand srand=metis_srand USE_GKREGEX)

# Adds to a static library a stub for each function that it calls in a library of QGIS.
function(rahyab_load_at_run_time target)
  add_custom_command(
    TARGET ${target} POST_BUILD
    COMMAND ${CMAKE_COMMAND} -DARCHIVE=$<TARGET_FILE:${target}> -DNM=${CMAKE_NM} -DAR=${CMAKE_AR}
            -DCOMPILER=${CMAKE_C_COMPILER} -P ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/Imports.cmake
    VERBATIM)
endfunction()
