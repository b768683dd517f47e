# A project that uses eccad: installed, or fetched if ECCAD_URL names a git repository.
cmake_minimum_required(VERSION 3.21)
project(consumer C CXX)

if(ECCAD_URL)
  include(FetchContent)
  FetchContent_Declare(eccad GIT_REPOSITORY "${ECCAD_URL}" GIT_TAG "${ECCAD_TAG}")
  FetchContent_MakeAvailable(eccad)
else()
  find_package(eccad 0.1 REQUIRED)
endif()

add_compile_options(-Wall -Wextra -Werror)
add_executable(shared quadratic.cpp)
target_compile_features(shared PRIVATE cxx_std_17)
target_link_libraries(shared PRIVATE eccad::eccad)
add_executable(static cells.c)
target_link_libraries(static PRIVATE eccad::static)
