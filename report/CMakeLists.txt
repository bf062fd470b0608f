# The plugin needs only this much: no pictures and no pages.
sigmaray_library(report_text SOURCES text/*.cpp measurement/result_json.cpp studies/training_text.cpp
                 PUBLIC sigmaray_inspection)
if(NOT SIGMARAY_PROGRAM)
  return()
endif()

find_path(SIGMARAY_STB_DIR stb_truetype.h PATH_SUFFIXES stb REQUIRED)
find_file(SIGMARAY_FONT DejaVuSans.ttf PATHS /usr/share/fonts /usr/local/share/fonts
          PATH_SUFFIXES truetype/dejavu dejavu TTF REQUIRED)

# The font becomes a constant array, so pictures look the same on a machine without fonts.
set(font_source ${CMAKE_CURRENT_BINARY_DIR}/font_data.c)
if(${SIGMARAY_FONT} IS_NEWER_THAN ${font_source})
  file(READ ${SIGMARAY_FONT} font_bytes HEX)
  string(REGEX REPLACE "(..)" "0x\\1,\n" font_bytes "${font_bytes}")
  file(WRITE ${font_source} "const unsigned char sigmaray_font_data[] = {\n${font_bytes}};\n")
endif()

sigmaray_library(report EXCLUDE "^text/|/result_json|/training_text"
                 PUBLIC sigmaray_report_text sigmaray_calib_fit)
target_sources(sigmaray_report PRIVATE ${font_source})
set_source_files_properties(${font_source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_include_directories(sigmaray_report SYSTEM PRIVATE ${SIGMARAY_STB_DIR})
