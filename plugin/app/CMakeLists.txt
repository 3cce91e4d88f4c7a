find_package(nlohmann_json REQUIRED)
find_package(tomlplusplus REQUIRED)

rahyab_library(rahyab_app . rahyab_routing nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus
               $<TARGET_NAME_IF_EXISTS:rahyab_osm> $<TARGET_NAME_IF_EXISTS:rahyab_geodata>)
target_compile_definitions(rahyab_app PUBLIC RAHYAB_VERSION="${PROJECT_VERSION}")
rahyab_optimise(rahyab_app 1)
rahyab_precompile(rahyab_app)
rahyab_unite(rahyab_app .)

file(GLOB embedded CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
     results/report/*.html results/report/*.css results/report/*.js
     ${PROJECT_SOURCE_DIR}/examples/*.toml)
list(JOIN embedded "|" embedded_argument)
list(TRANSFORM embedded PREPEND ${PROJECT_SOURCE_DIR}/)
add_custom_command(
  OUTPUT embedded.cpp
  COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -DFILES=${embedded_argument}
          -DOUTPUT=embedded.cpp -P ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake
  DEPENDS ${embedded} ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake
  VERBATIM)
target_sources(rahyab_app PRIVATE embedded.cpp)

find_package(CURL REQUIRED)
target_link_libraries(rahyab_app PRIVATE CURL::libcurl)
