// Usage: unpack_kemar SOFA OUTPUT. Writes the arrays of the default HRTF as a C file, which the
// build compiles for src/inputs/kemar.cpp. The program needs only libmysofa, so that a build for
// another system can make it with the compiler of the machine that builds.

#include <mysofa.h>
#include <stdio.h>

int main(int argc, char** argv) {
  int error = 0;
  struct MYSOFA_HRTF* sofa = argc == 3 ? mysofa_load(argv[1], &error) : NULL;
  FILE* out = sofa != NULL ? fopen(argv[2], "w") : NULL;
  if (out == NULL) {
    fputs("unpack_kemar: give the SOFA file to read, and the C file to write\n", stderr);
    return 1;
  }
  fprintf(out, "const int earshot_kemar_count = %u;\n", sofa->M);
  fputs("const float earshot_kemar_positions[] = {\n", out);
  for (unsigned i = 0; i < sofa->SourcePosition.elements; ++i)
    fprintf(out, "%.17g,\n", sofa->SourcePosition.values[i]);
  // The responses were recorded with 16 bits, so integers hold them exactly.
  fputs("};\nconst short earshot_kemar_samples[] = {", out);
  for (unsigned i = 0; i < sofa->DataIR.elements; ++i)
    fprintf(out, "%s%d,", i % 32 == 0 ? "\n" : "", (int)(sofa->DataIR.values[i] * 32768));
  fputs("\n};\n", out);
  mysofa_free(sofa);
  return ferror(out) != 0 || fclose(out) != 0;
}
