# Finds the libraries that the system has, each as a target. windows/Libraries.cmake makes the same
# targets for the cross-build.

# For those that bring no CMake package.
function(rahyab_find name header)
  string(TOUPPER ${name} upper)
  add_library(${name}::${name} INTERFACE IMPORTED)
  find_path(${upper}_INCLUDE_DIR ${header} REQUIRED)
  target_include_directories(${name}::${name} INTERFACE ${${upper}_INCLUDE_DIR})
  if(ARGN)
    find_library(${upper}_LIBRARY NAMES ${ARGN} REQUIRED)
    target_link_libraries(${name}::${name} INTERFACE ${${upper}_LIBRARY})
  endif()
endfunction()

find_package(Boost 1.74 REQUIRED)
if(Boost_VERSION VERSION_LESS 1.81 AND CMAKE_CXX_COMPILER_ID MATCHES Clang)
  # It would derive from std::unary_function, which libc++ has dropped.
  target_compile_definitions(Boost::headers INTERFACE BOOST_NO_CXX98_FUNCTION_BASE)
endif()
find_package(ICU REQUIRED COMPONENTS uc i18n)
foreach(package BZip2 CLI11 CURL EXPAT fmt GDAL Iconv nlohmann_json tomlplusplus ZLIB)
  find_package(${package} REQUIRED)
endforeach()
rahyab_find(geos geos_c.h geos_c)
rahyab_find(metis metis.h metis)
rahyab_find(osmium osmium/version.hpp)
rahyab_find(proj proj.h proj)
rahyab_find(xlsxwriter xlsxwriter.h xlsxwriter)

# vcpkg builds the helpers of METIS as a library apart.
find_library(GKLIB_LIBRARY GKlib)
if(GKLIB_LIBRARY)
  target_link_libraries(metis::metis INTERFACE ${GKLIB_LIBRARY})
endif()

if(RAHYAB_TESTS)
  find_package(Catch2 REQUIRED)
endif()
