/* Checks of the public functions' arguments. Each says whether the argument is right, and otherwise writes
 * what is wrong with it to `detail`, which may be null. */
#ifndef RC_ARGUMENTS_H
#define RC_ARGUMENTS_H

#include <stdbool.h>

#include "robust_coloring.h"

enum { RC_WHOLE_ARGUMENT = -1 }; /* in place of an entry */

/* Returns false. The format, as for printf, goes on from the argument's name: "is null". */
bool rc_refuse(rc_error_detail *detail, const char *argument, int64_t entry, const char *format, ...);

bool rc_check_given(rc_error_detail *detail, const char *argument, const void *pointer);
bool rc_check_integer(rc_error_detail *detail, const char *argument, int64_t value, int64_t lowest,
                      int64_t highest);
bool rc_check_count(rc_error_detail *detail, const char *argument, int64_t count);

/* The finite numbers that are allowed, and whether INFINITY is too. */
typedef struct {
    double lowest, highest;
    bool or_infinity;
} rc_allowed;

#define RC_AMOUNTS ((rc_allowed){0, RC_MAX_VALUE, false})
#define RC_AMOUNTS_OR_INFINITY ((rc_allowed){0, RC_MAX_VALUE, true})
#define RC_PENALTIES ((rc_allowed){-RC_MAX_VALUE, RC_MAX_VALUE, false})
#define RC_PENALTIES_OR_INFINITY ((rc_allowed){-RC_MAX_VALUE, RC_MAX_VALUE, true})

bool rc_check_number(rc_error_detail *detail, const char *argument, int64_t entry, double value,
                     rc_allowed allowed);

/* An array may be null only if it is empty. */
bool rc_check_numbers(rc_error_detail *detail, const char *argument, const double *values, int64_t count,
                      rc_allowed allowed);
bool rc_check_indices(rc_error_detail *detail, const char *argument, const int32_t *items, int64_t count,
                      int32_t lowest, int32_t end);
/* Each pair is two different vertices. */
bool rc_check_pairs(rc_error_detail *detail, const char *argument, const int32_t *pairs, int64_t count,
                    int32_t n);

#endif
