# What `cmake --install` and the Debian package hold.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)
set(here ${CMAKE_CURRENT_BINARY_DIR})

add_executable(sigmaray_describe describe.cpp)
target_link_libraries(sigmaray_describe PRIVATE sigmaray_cli)
set_target_properties(sigmaray_describe PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${here})
sigmaray_warnings(sigmaray_describe)
add_custom_command(OUTPUT sigmaray.1.gz sigmaray.bash DEPENDS sigmaray_describe
                   COMMAND sigmaray_describe sigmaray.1 sigmaray.bash
                   COMMAND gzip -9nf sigmaray.1)
add_custom_target(sigmaray_manual ALL DEPENDS sigmaray.1.gz sigmaray.bash)

install(TARGETS sigmaray)
install(FILES ${here}/sigmaray.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${here}/sigmaray.bash RENAME sigmaray
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES sigmaray.service DESTINATION lib/systemd/system)
install(FILES ../README.md ../LICENSE TYPE DOC)
install(DIRECTORY ../docs ../examples TYPE DOC USE_SOURCE_PERMISSIONS PATTERN __pycache__ EXCLUDE)

file(READ ../LICENSE licence)
configure_file(copyright.in copyright @ONLY)
install(FILES ${here}/copyright TYPE DOC)

set(cmake_dir ${CMAKE_INSTALL_LIBDIR}/cmake/sigmaray)
install(TARGETS sigmaray_plugin EXPORT sigmaray INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY ../plugin/include/ TYPE INCLUDE)
install(EXPORT sigmaray NAMESPACE sigmaray:: FILE sigmarayConfig.cmake DESTINATION ${cmake_dir})
write_basic_package_version_file(sigmarayConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${here}/sigmarayConfigVersion.cmake DESTINATION ${cmake_dir})

# Relative paths, so that the installation can be moved.
file(RELATIVE_PATH headers ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(sigmaray.pc.in sigmaray.pc @ONLY)
install(FILES ${here}/sigmaray.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Sigmaray maintainers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "optical coordinate measurement with uncertainty")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Measures circles, lines and sizes in camera frames and gives each its expanded\n"
    "uncertainty. Holds the command, the service, the C plugin and its headers.")
string(REPLACE ";" "" CPACK_DEBIAN_PACKAGE_DESCRIPTION "${CPACK_DEBIAN_PACKAGE_DESCRIPTION}")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)  # which also runs ldconfig on installing
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
include(CPack)
