cmake_minimum_required(VERSION 3.13)
project(installed C)

find_package(schur 999 QUIET)
if(schur_FOUND)
  message(FATAL_ERROR "The package passes for a later version")
endif()

find_package(schur 0.1 REQUIRED)
add_executable(main main.c)
target_link_libraries(main PRIVATE schur::schur)
