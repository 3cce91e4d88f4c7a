file(GLOB_RECURSE files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
     rahyab/*.py rahyab/*.json rahyab/*.svg rahyab/metadata.txt rahyab/LICENSE)

set(zip ${PROJECT_BINARY_DIR}/rahyab-qgis.zip)
add_custom_command(
  OUTPUT ${zip}
  COMMAND ${CMAKE_COMMAND} -E tar cf ${zip} --format=zip ${files}
  DEPENDS ${files}
  WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
  VERBATIM)
add_custom_target(qgis_plugin ALL DEPENDS ${zip})

include(GNUInstallDirs)
install(FILES ${zip} DESTINATION ${CMAKE_INSTALL_DATADIR}/rahyab)
install(DIRECTORY rahyab DESTINATION ${CMAKE_INSTALL_DATADIR}/qgis/python/plugins
        PATTERN __pycache__ EXCLUDE)
