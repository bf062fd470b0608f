# Writes every file under FOLDER into the C source OUTPUT. Run with `cmake -P`.
file(GLOB_RECURSE files RELATIVE ${FOLDER} ${FOLDER}/*)
set(index 0)
foreach(file ${files})
  file(READ ${FOLDER}/${file} bytes HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${bytes}")
  string(APPEND arrays "static const unsigned char file${index}[] = {${bytes}};\n")
  string(APPEND entries "  {\"/${file}\", file${index}, sizeof file${index}},\n")
  math(EXPR index "${index} + 1")
endforeach()
file(WRITE ${OUTPUT} "#include <stddef.h>\n${arrays}"
  "const struct { const char* path; const unsigned char* bytes; size_t size; } sigmaray_assets[] = {\n"
  "${entries}  {0, 0, 0}};\n")
