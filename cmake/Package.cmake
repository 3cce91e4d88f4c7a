# What `cmake --install` installs, and the Debian package that `cpack` makes of it.

include(GNUInstallDirs)

install(TARGETS rahyab)
install(DIRECTORY examples DESTINATION ${CMAKE_INSTALL_DATADIR}/rahyab)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES README.md README.fa.md DESTINATION ${CMAKE_INSTALL_DOCDIR} OPTIONAL)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)

if(UNIX AND NOT CMAKE_CROSSCOMPILING)
  add_custom_command(
    OUTPUT rahyab.1.gz
    COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:rahyab> -DVERSION=${PROJECT_VERSION} -P
            ${PROJECT_SOURCE_DIR}/cmake/ManPage.cmake
    DEPENDS rahyab cmake/ManPage.cmake cmake/rahyab.1.in
    VERBATIM)
  add_custom_target(man_page ALL DEPENDS rahyab.1.gz)
  install(FILES ${PROJECT_BINARY_DIR}/rahyab.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The Rahyab project")
set(CPACK_PACKAGE_DESCRIPTION
    "Rahyab plans a fleet's day on OpenStreetMap streets, offline: bin and street
collection, deliveries and school buses. The package holds the program (MIT)
and its QGIS plugin (GPL-2.0-or-later).")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "qgis (>= 3.22), python3-qgis")
include(CPack)
