# Ranges of versions need 3.19.
cmake_minimum_required(VERSION 3.19)
project(installed C)

function(expect is_found request)
  find_package(schur ${request} QUIET)
  if(NOT schur_FOUND EQUAL is_found)
    message(FATAL_ERROR "For ${request} and ${CMAKE_SIZEOF_VOID_P}-byte pointers, schur_FOUND is ${schur_FOUND}")
  endif()
endfunction()

expect(0 999)
expect(0 "0.0.1...<0.1")
expect(0 "0.0.1...0.0.9")
expect(0 "0.0.1...<${VERSION}")
expect(1 "0.0.1...${VERSION}")
expect(1 "${VERSION}...<999")
expect(1 0.0.1)

function(expect_refusal_with_other_pointers)
  math(EXPR CMAKE_SIZEOF_VOID_P "12 - ${CMAKE_SIZEOF_VOID_P}") # 4 for 8, and 8 for 4
  expect(0 0.1)
  expect(0 "")
endfunction()
expect_refusal_with_other_pointers()

find_package(schur 0.1 REQUIRED)
add_executable(static main.c)
target_link_libraries(static PRIVATE schur::schur)
add_executable(shared main.c)
target_link_libraries(shared PRIVATE schur::shared)
