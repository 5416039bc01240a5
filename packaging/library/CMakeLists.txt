# The component "library": Driftmap::engine, its public headers, and what find_package(Driftmap) reads.
include(CMakePackageConfigHelpers)
set(package ${CMAKE_INSTALL_LIBDIR}/cmake/Driftmap)

install(TARGETS driftmap_engine EXPORT DriftmapTargets COMPONENT library)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/engine/include/driftmap TYPE INCLUDE COMPONENT library)
install(EXPORT DriftmapTargets NAMESPACE Driftmap:: DESTINATION ${package} COMPONENT library)
write_basic_package_version_file(DriftmapConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES DriftmapConfig.cmake ${CMAKE_CURRENT_BINARY_DIR}/DriftmapConfigVersion.cmake
    DESTINATION ${package} COMPONENT library)
