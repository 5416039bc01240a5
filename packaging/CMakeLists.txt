# What `cmake --install` installs, and the .deb that CPack makes of it.
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME program)
set(id org.driftmap.Driftmap)
set(share ${CMAKE_INSTALL_DATADIR})
set(doc ${share}/doc/driftmap)

add_custom_command(OUTPUT driftmap.1.gz
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/make-man-page $<TARGET_FILE:driftmap> driftmap.1.gz
    DEPENDS driftmap make-man-page driftmap.1.in)
add_custom_command(OUTPUT driftmap.bash _driftmap
    COMMAND driftmap --completion bash > driftmap.bash
    COMMAND driftmap --completion zsh > _driftmap
    DEPENDS driftmap)
add_custom_command(OUTPUT changelog.gz
    COMMAND gzip -9nc ${CMAKE_CURRENT_SOURCE_DIR}/changelog > changelog.gz
    DEPENDS changelog)
add_custom_target(installed_extras ALL DEPENDS driftmap.1.gz driftmap.bash _driftmap changelog.gz)

install(TARGETS driftmap)
install(FILES ${PROJECT_BINARY_DIR}/libonnxruntime.so.1 DESTINATION lib/driftmap OPTIONAL) # from fetch-onnxruntime
install(FILES ${PROJECT_BINARY_DIR}/onnxruntime-licenses.txt DESTINATION ${doc} OPTIONAL)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/driftmap.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/driftmap.bash DESTINATION ${share}/bash-completion/completions RENAME driftmap)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/_driftmap DESTINATION ${share}/zsh/vendor-completions)
install(FILES ${id}.desktop DESTINATION ${share}/applications)
install(FILES ${id}.metainfo.xml DESTINATION ${share}/metainfo)
install(FILES ${id}.mime.xml DESTINATION ${share}/mime/packages RENAME ${id}.xml)
install(FILES ../resources/driftmap.svg DESTINATION ${share}/icons/hicolor/scalable/apps RENAME ${id}.svg)
install(DIRECTORY ../datasets/ DESTINATION ${share}/driftmap/examples PATTERN *.py EXCLUDE)
install(DIRECTORY ../docs DESTINATION ${doc} FILES_MATCHING PATTERN *.md PATTERN *.png PATTERN *.gif)
install(FILES ../README.md ../CHANGELOG.md copyright ${CMAKE_CURRENT_BINARY_DIR}/changelog.gz DESTINATION ${doc})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME driftmap)
set(CPACK_PACKAGE_CONTACT "Driftmap <maintainers@driftmap.invalid>")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "live t-SNE and UMAP maps of tables and networks")
set(CPACK_PACKAGE_DESCRIPTION "Driftmap lays out the rows of a table, or the nodes of a network, so that
similar ones lie together. Every difference between t-SNE and UMAP is a switch
that can be flipped while the map forms. It has a window and a command line.")
set(CPACK_INSTALL_CMAKE_PROJECTS "${PROJECT_BINARY_DIR};Driftmap;program;/") # without the library
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_COMPRESSION_TYPE xz)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Qt loads these at run time, so dpkg-shlibdeps cannot see them.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "ca-certificates, qt6-image-formats-plugins, qt6-qpa-plugins, qt6-wayland, fonts-dejavu-core, fonts-liberation")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "qt6-gtk-platformtheme, fonts-noto-cjk, opencl-icd")
include(CPack)
