/* Stands in front of the C library's <math.h> while the packages' C libraries are compiled. The
   elementary functions of glibc and of Windows differ in their last bit, and codecs make their tables
   with them. SLEEF's "cinz ... purec" functions give the same bits everywhere. */
#pragma once

#include_next <math.h>
#include <sleef.h>

#define acos(x) Sleef_cinz_acosd1_u10purec(x)
#define atan(x) Sleef_cinz_atand1_u10purec(x)
#define atan2(y, x) Sleef_cinz_atan2d1_u10purec(y, x)
#define cos(x) Sleef_cinz_cosd1_u10purec(x)
#define exp(x) Sleef_cinz_expd1_u10purec(x)
#define exp2(x) Sleef_cinz_exp2d1_u10purec(x)
#define log(x) Sleef_cinz_logd1_u10purec(x)
#define log2(x) Sleef_cinz_log2d1_u10purec(x)
#define log10(x) Sleef_cinz_log10d1_u10purec(x)
#define pow(x, y) Sleef_cinz_powd1_u10purec(x, y)
#define sin(x) Sleef_cinz_sind1_u10purec(x)
#define tan(x) Sleef_cinz_tand1_u10purec(x)

#define atan2f(y, x) ((float)atan2((float)(y), (float)(x)))
#define cosf(x) ((float)cos((float)(x)))
#define log2f(x) ((float)log2((float)(x)))
#define log10f(x) ((float)log10((float)(x)))
#define powf(x, y) ((float)pow((float)(x), (float)(y)))
#define sinf(x) ((float)sin((float)(x)))
