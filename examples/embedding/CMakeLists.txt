cmake_minimum_required(VERSION 3.16...3.31)
project(example LANGUAGES C)

find_package(robust_coloring 0.1 REQUIRED)

add_executable(solve solve.c)
target_link_libraries(solve PRIVATE robust_coloring::robust_coloring)
