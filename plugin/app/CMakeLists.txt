rahyab_library(rahyab_app . rahyab_routing nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus
               rahyab_osm rahyab_geodata)
target_compile_definitions(rahyab_app PUBLIC RAHYAB_VERSION="${PROJECT_VERSION}")
rahyab_optimise(rahyab_app 1)
rahyab_precompile(rahyab_app)
rahyab_unite(rahyab_app import base queries examples download language)
rahyab_unite(rahyab_app scenario build check solve studies)
rahyab_unite(rahyab_app results run week)
# The macros of windows.h would clash with names in the other files.
set_source_files_properties(base/terminal.cpp download/http.cpp
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION "${WIN32}")

file(GLOB embedded CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
     results/*/*.html results/*/*.css results/*/*.js language/*.po
     ${PROJECT_SOURCE_DIR}/examples/*.toml)
include(${PROJECT_SOURCE_DIR}/cmake/Fonts.cmake)
set(embedded_argument ${embedded} ${fonts})
list(JOIN embedded_argument "|" embedded_argument)
list(TRANSFORM embedded PREPEND ${PROJECT_SOURCE_DIR}/)
add_custom_command(
  OUTPUT embedded.cpp
  COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -DFILES=${embedded_argument}
          -DOUTPUT=embedded.cpp -P ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake
  DEPENDS ${embedded} ${fonts} ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake
  VERBATIM)
# In a library of its own, since a generated source makes a whole target wait for those it links.
add_library(rahyab_embedded STATIC embedded.cpp)
target_include_directories(rahyab_embedded PRIVATE ${PROJECT_SOURCE_DIR})

target_link_libraries(rahyab_app PRIVATE rahyab_embedded CURL::libcurl)
