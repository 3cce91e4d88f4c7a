add_subdirectory(app)
add_subdirectory(cli)
add_subdirectory(qgis)
