#include "api/text.h"

const char* earshot_text_get(const EarshotText* text) { return text->text.c_str(); }

void earshot_text_destroy(EarshotText* text) { delete text; }
