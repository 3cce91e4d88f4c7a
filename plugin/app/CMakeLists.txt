find_package(nlohmann_json REQUIRED)
find_package(tomlplusplus REQUIRED)

rahyab_library(rahyab_app . rahyab_routing nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus
               $<TARGET_NAME_IF_EXISTS:rahyab_osm> $<TARGET_NAME_IF_EXISTS:rahyab_geodata>)
target_compile_definitions(rahyab_app PUBLIC RAHYAB_VERSION="${PROJECT_VERSION}")
rahyab_optimise(rahyab_app 1)
