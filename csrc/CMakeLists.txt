# The C core as the library robust_coloring::robust_coloring, for add_subdirectory or, once installed, find_package.
cmake_minimum_required(VERSION 3.16...3.31)

file(STRINGS include/robust_coloring.h version_line REGEX "define RC_VERSION ")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(robust_coloring VERSION ${version} DESCRIPTION "Robust graph coloring" LANGUAGES C)

set(is_top_level OFF)
if(CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  set(is_top_level ON)
endif()
option(RC_INSTALL "Install the library, its header and its package files" ${is_top_level})
option(RC_NO_AVX2 "Run as on an x86 processor without AVX2" OFF)
if(is_top_level AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

include(GNUInstallDirs)
find_package(Threads REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS */*.c */*/*.c)
add_library(robust_coloring ${sources})
add_library(robust_coloring::robust_coloring ALIAS robust_coloring)
set_target_properties(robust_coloring PROPERTIES
  C_STANDARD 11
  C_STANDARD_REQUIRED ON
  POSITION_INDEPENDENT_CODE ON
  WINDOWS_EXPORT_ALL_SYMBOLS ON
  VERSION ${PROJECT_VERSION}
  SOVERSION 0)
target_include_directories(robust_coloring PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(robust_coloring PRIVATE Threads::Threads)
if(RC_NO_AVX2)
  target_compile_definitions(robust_coloring PRIVATE RC_NO_AVX2)
endif()
if(NOT MSVC)
  # Fused multiply-adds would make the same seed give other answers on other processors.
  target_compile_options(robust_coloring PRIVATE -ffp-contract=off)
endif()
if(UNIX)
  target_link_libraries(robust_coloring PRIVATE m)
  set(system_libraries " -lm -pthread")
endif()

if(NOT RC_INSTALL)
  return()
endif()

include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/robust_coloring)
write_basic_package_version_file(robust_coloring-config-version.cmake COMPATIBILITY AnyNewerVersion)
file(WRITE ${PROJECT_BINARY_DIR}/robust_coloring-config.cmake [[
include(CMakeFindDependencyMacro)
find_dependency(Threads)
include("${CMAKE_CURRENT_LIST_DIR}/robust_coloring-targets.cmake")
]])

# The paths start from the file's own folder, so that `cmake --install --prefix` may put it anywhere.
file(RELATIVE_PATH to_headers ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
file(WRITE ${PROJECT_BINARY_DIR}/robust_coloring.pc "\
Name: robust_coloring
Description: ${PROJECT_DESCRIPTION}
Version: ${PROJECT_VERSION}
Cflags: -I\${pcfiledir}/${to_headers}
Libs: -L\${pcfiledir}/.. -lrobust_coloring${system_libraries}
")

install(TARGETS robust_coloring EXPORT robust_coloring-targets)
install(EXPORT robust_coloring-targets NAMESPACE robust_coloring:: DESTINATION ${package_folder})
install(FILES include/robust_coloring.h TYPE INCLUDE)
install(FILES ${PROJECT_BINARY_DIR}/robust_coloring-config.cmake ${PROJECT_BINARY_DIR}/robust_coloring-config-version.cmake
  DESTINATION ${package_folder})
install(FILES ${PROJECT_BINARY_DIR}/robust_coloring.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
