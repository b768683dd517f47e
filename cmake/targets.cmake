# The imported targets, for the build tree and for the installed package alike.
if(NOT TARGET eccad::eccad)
  add_library(eccad::eccad SHARED IMPORTED ${ECCAD_SCOPE})
  set_target_properties(eccad::eccad PROPERTIES
    IMPORTED_LOCATION "${ECCAD_SHARED_DIR}/${ECCAD_FILE_NAME}"
    INTERFACE_INCLUDE_DIRECTORIES "${ECCAD_INCLUDE_DIR}")
  if(WIN32)
    set_target_properties(eccad::eccad PROPERTIES IMPORTED_IMPLIB "${ECCAD_LIBRARY_DIR}/${ECCAD_LINK_NAME}")
  elseif(APPLE)
    set_target_properties(eccad::eccad PROPERTIES IMPORTED_SONAME "@rpath/${ECCAD_SONAME}")
  else()
    set_target_properties(eccad::eccad PROPERTIES IMPORTED_SONAME "${ECCAD_SONAME}")
  endif()
  add_library(eccad::static STATIC IMPORTED ${ECCAD_SCOPE})
  set_target_properties(eccad::static PROPERTIES
    IMPORTED_LOCATION "${ECCAD_LIBRARY_DIR}/${ECCAD_STATIC_NAME}"
    INTERFACE_INCLUDE_DIRECTORIES "${ECCAD_INCLUDE_DIR}"
    INTERFACE_LINK_LIBRARIES "${ECCAD_SYSTEM_LIBRARIES}")
endif()
