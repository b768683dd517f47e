# Builds the libraries through cargo, and defines eccad::eccad and eccad::static.
find_program(ECCAD_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin" REQUIRED)

set(ECCAD_SOVERSION 0)
set(ECCAD_LINK_NAME libeccad${CMAKE_SHARED_LIBRARY_SUFFIX})
if(APPLE)
  set(ECCAD_SONAME libeccad.${ECCAD_SOVERSION}.dylib)
  set(ECCAD_FILE_NAME libeccad.${PROJECT_VERSION}.dylib)
else()
  set(ECCAD_SONAME libeccad.so.${ECCAD_SOVERSION})
  set(ECCAD_FILE_NAME libeccad.so.${PROJECT_VERSION})
endif()
# What the Rust runtime needs when it is linked statically.
set(ECCAD_SYSTEM_LIBRARIES pthread m ${CMAKE_DL_LIBS})

set(built "${ECCAD_CARGO_TARGET_DIR}/release")
set(ECCAD_OUTPUT "${PROJECT_BINARY_DIR}/lib")
file(MAKE_DIRECTORY "${ECCAD_OUTPUT}")
set(outputs "${ECCAD_OUTPUT}/${ECCAD_FILE_NAME}" "${ECCAD_OUTPUT}/libeccad.a")

if(ECCAD_BUILD_COMMAND)
  set(selection --lib --bins)
  set(copy_command COMMAND ${CMAKE_COMMAND} -E copy "${built}/eccad" "${PROJECT_BINARY_DIR}/bin/eccad")
  list(APPEND outputs "${PROJECT_BINARY_DIR}/bin/eccad")
else()
  set(selection --lib --no-default-features --features capi)
endif()

if(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND CMAKE_OBJCOPY)
  # One object in which only eccad_* is global, so that the archive links beside other Rust libraries.
  file(STRINGS "${PROJECT_SOURCE_DIR}/include/eccad.symbols" functions REGEX "^[^(]*eccad_[a-z0-9_]+\\(")
  list(TRANSFORM functions REPLACE "^[^(]*[ *](eccad_[a-z0-9_]+)\\(.*" "-Wl,-u,\\1")
  set(make_archive
    COMMAND ${CMAKE_C_COMPILER} -r -nostdlib -Wl,--gc-sections,--force-group-allocation ${functions}
            "${built}/libeccad.a" -o eccad.o
    COMMAND ${CMAKE_OBJCOPY} --wildcard --keep-global-symbol=eccad_* --strip-debug
            --remove-section=.llvmbc --remove-section=.llvmcmd eccad.o
    COMMAND ${CMAKE_COMMAND} -E rm -f libeccad.a
    COMMAND ${CMAKE_AR} rcsD libeccad.a eccad.o)
else()
  set(make_archive COMMAND ${CMAKE_COMMAND} -E copy "${built}/libeccad.a" libeccad.a)
endif()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/src/*.rs")
separate_arguments(cargo_flags NATIVE_COMMAND "${ECCAD_CARGO_FLAGS}")
add_custom_command(
  OUTPUT ${outputs}
  DEPENDS ${sources} Cargo.toml Cargo.lock build.rs include/eccad.symbols
  COMMAND ${CMAKE_COMMAND} -E env ECCAD_SONAME=${ECCAD_SONAME} ${ECCAD_CARGO} build --release --locked ${selection}
          --manifest-path "${PROJECT_SOURCE_DIR}/Cargo.toml" --target-dir "${ECCAD_CARGO_TARGET_DIR}" ${cargo_flags}
  COMMAND ${CMAKE_COMMAND} -E copy "${built}/${ECCAD_LINK_NAME}" ${ECCAD_FILE_NAME}
  COMMAND ${CMAKE_COMMAND} -E create_symlink ${ECCAD_FILE_NAME} ${ECCAD_SONAME}
  COMMAND ${CMAKE_COMMAND} -E create_symlink ${ECCAD_SONAME} ${ECCAD_LINK_NAME}
  ${make_archive} ${copy_command}
  WORKING_DIRECTORY "${ECCAD_OUTPUT}"
  COMMENT "Building eccad with cargo"
  USES_TERMINAL VERBATIM)
add_custom_target(eccad_cargo ALL DEPENDS ${outputs})

set(ECCAD_LIBRARY_DIR "${ECCAD_OUTPUT}")
set(ECCAD_INCLUDE_DIR "${PROJECT_SOURCE_DIR}/include")
set(ECCAD_SCOPE GLOBAL)
include(cmake/targets.cmake)
add_dependencies(eccad::eccad eccad_cargo)
add_dependencies(eccad::static eccad_cargo)
